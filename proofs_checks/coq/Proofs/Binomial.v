(** * Binomial coefficients, subsets and the binomial distribution *)

From Gsemo Require Import Spec Proofs.Sums.

(** Pascal's triangle. Unlike [C n l], it is 0 for l > n. *)
Fixpoint pascal (n l : nat) : R :=
  match n, l with
  | _, O => 1
  | O, S _ => 0
  | S n', S l' => pascal n' l' + pascal n' l
  end.

Lemma pascal_0 n : pascal n 0 = 1.
Proof. now destruct n. Qed.

Lemma pascal_nonneg n : forall l, 0 <= pascal n l.
Proof. induction n as [|n IH]; intros [|l]; simpl; try lra. apply Rplus_le_le_0_compat; auto. Qed.

Lemma pascal_above n : forall l, (n < l)%nat -> pascal n l = 0.
Proof. induction n as [|n IH]; intros [|l] H; simpl; try lia; rewrite ?IH by lia; lra. Qed.

Lemma pascal_pos n : forall l, (l <= n)%nat -> 0 < pascal n l.
Proof.
  induction n as [|n IH]; intros [|l] H; simpl; try lia; try lra.
  apply Rplus_lt_le_0_compat; [apply IH; lia | apply pascal_nonneg].
Qed.

Lemma pascal_next n : forall l, pascal n (S l) * (INR l + 1) = pascal n l * (INR n - INR l).
Proof.
  induction n as [|n IH]; intros [|l]; cbn [pascal]; try (simpl; lra).
  - specialize (IH O). rewrite pascal_0, S_INR in *. simpl in *. lra.
  - pose proof (IH l). pose proof (IH (S l)). rewrite !S_INR in *. lra.
Qed.

Lemma pascal_C n l : (l <= n)%nat -> C n l = pascal n l.
Proof.
  induction l as [|l IH]; intros H.
  - rewrite pascal_0. unfold C. rewrite Nat.sub_0_r. simpl. field. apply INR_fact_neq_0.
  - rewrite pascal_step3, IH, minus_INR, S_INR by lia. pose proof (pos_INR l).
    apply Rmult_eq_reg_r with (INR l + 1); [rewrite pascal_next; field|]; lra.
Qed.

(** C(a, l)/C(n, l) ≤ (a/n)^l, the inequality in the proof of Lemma 1. *)
Lemma pascal_ratio a n l :
  (a <= n)%nat -> (1 <= n)%nat -> pascal a l <= (INR a / INR n) ^ l * pascal n l.
Proof.
  intros Ha%le_INR Hn%le_INR. simpl in Hn. pose proof (pos_INR a).
  set (q := INR a / INR n). assert (Hq : INR a = q * INR n) by (unfold q; field; lra).
  assert (0 <= q <= 1) by nra.
  induction l as [|l IH]; [rewrite !pascal_0; simpl; lra|].
  destruct (le_lt_dec l a) as [Hl%le_INR|Hl].
  - pose proof (pos_INR l). apply Rmult_le_reg_r with (INR l + 1); [lra|].
    rewrite Rmult_assoc, !pascal_next.
    replace (q ^ S l * _) with (q ^ l * pascal n l * (q * (INR n - INR l))) by (simpl; ring).
    apply Rmult_le_compat; [apply pascal_nonneg | lra | exact IH | nra].
  - rewrite pascal_above by lia. apply Rmult_le_pos; [apply pow_le; lra | apply pascal_nonneg].
Qed.

(** ** Subsets *)

Lemma in_all_bits n : forall s, In s (all_bits n) -> length s = n.
Proof.
  induction n as [|n IH]; simpl; intros s; [now intros [<-|[]]|].
  rewrite in_app_iff, !in_map_iff. intros [(t & <- & H)|(t & <- & H)]; simpl; auto.
Qed.

Lemma in_subsets n l s : In s (subsets n l) -> length s = n /\ ones s = l.
Proof. now intros [?%in_all_bits ?%Nat.eqb_eq]%filter_In. Qed.

Lemma sum_filter {A} (keep : A -> bool) items g :
  sum (filter keep items) g = sum items (fun a => if keep a then g a else 0).
Proof. induction items as [|a items IH]; simpl; [|destruct (keep a); simpl]; lra. Qed.

(** A subset leaves the first position out, or takes it. *)
Lemma sum_subsets n l g :
  sum (subsets (S n) l) g =
  sum (subsets n l) (fun s => g (false :: s)) +
  match l with O => 0 | S l' => sum (subsets n l') (fun s => g (true :: s)) end.
Proof.
  unfold subsets. destruct l; rewrite !sum_filter; cbn [all_bits]; rewrite sum_app, !sum_map.
  - f_equal. simpl. rewrite sum_const. lra.
  - reflexivity.
Qed.

Lemma count_subsets n : forall l, INR (length (subsets n l)) = pascal n l.
Proof.
  induction n as [|n IH]; intros l; [now destruct l|].
  rewrite <- (Rmult_1_r (INR _)), <- sum_const, sum_subsets.
  destruct l; rewrite !sum_const, !IH, ?pascal_0; simpl; lra.
Qed.

(** ** The binomial distribution *)

Definition mass (n : nat) (p : R) (l : nat) : R := pascal n l * p ^ l * (1 - p) ^ (n - l).

Lemma mass_nonneg n p l : 0 <= p <= 1 -> 0 <= mass n p l.
Proof. intros. repeat apply Rmult_le_pos; try apply pow_le; try apply pascal_nonneg; lra. Qed.

Lemma expect_binomial n p h :
  expect (binomial n p) h = sum (seq 0 (S n)) (fun l => mass n p l * h l).
Proof. apply sum_ext. intros l ?%in_seq. now rewrite pascal_C by lia. Qed.

Lemma binomial_zero p h : expect (binomial 0 p) h = h O.
Proof. rewrite expect_binomial. unfold mass. simpl. lra. Qed.

(** Bin(n + 1, p) is Bin(n, p) and one more coin. *)
Lemma binomial_succ n p h :
  expect (binomial (S n) p) h =
  (1 - p) * expect (binomial n p) h + p * expect (binomial n p) (fun l => h (S l)).
Proof.
  assert (padded : expect (binomial n p) h = sum (seq 0 (S (S n))) (fun l => mass n p l * h l)).
  { rewrite sum_seq_last, expect_binomial. unfold mass.
    rewrite (pascal_above n (0 + S n)) by lia. lra. }
  rewrite padded, !expect_binomial, !(sum_seq_first (S n)), Rmult_plus_distr_l, Rplus_assoc.
  f_equal; [unfold mass; rewrite !pascal_0, !Nat.sub_0_r; simpl; ring|].
  rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros l _. unfold mass. cbn [pascal Nat.sub].
  destruct (le_lt_dec n l).
  - rewrite (pascal_above n (S l)) by lia. simpl. ring.
  - replace (n - l)%nat with (S (n - S l)) by lia. simpl. ring.
Qed.

(** The binomial theorem: E[t^ℓ] = (1 − p(1 − t))ⁿ. *)
Lemma binomial_generating n p t : expect (binomial n p) (fun l => t ^ l) = (1 - p * (1 - t)) ^ n.
Proof.
  induction n as [|n IH]; [now rewrite binomial_zero|].
  rewrite binomial_succ, <- tech_pow_Rmult, <- IH, !expect_binomial.
  rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. simpl. ring.
Qed.

Lemma binomial_const n p c : expect (binomial n p) (fun _ => c) = c.
Proof. induction n as [|n IH]; [apply binomial_zero | rewrite binomial_succ, IH; ring]. Qed.

(** One value of ℓ bounds the mean of a nonnegative function. *)
Lemma binomial_term n p h l :
  0 <= p <= 1 -> (forall l, (l <= n)%nat -> 0 <= h l) -> (l <= n)%nat ->
  mass n p l * h l <= expect (binomial n p) h.
Proof.
  intros Hp Hh Hl. rewrite expect_binomial.
  apply (sum_term _ (fun l => mass n p l * h l)); [|apply in_seq; lia].
  intros i ?%in_seq. apply Rmult_le_pos; [now apply mass_nonneg | apply Hh; lia].
Qed.

Lemma mass_1 n p : mass n p 1 = INR n * p * (1 - p) ^ (n - 1).
Proof.
  unfold mass. pose proof (pascal_next n 0) as H. rewrite pascal_0 in H. simpl in H.
  replace (pascal n 1) with (INR n) by lra. ring.
Qed.
