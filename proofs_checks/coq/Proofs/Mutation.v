(** * The mutation phase (Lemma 1) *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Strings Proofs.Population Proofs.Operators.

(** The mutant y has not lost all its ℓ bits in objective b: one of them went the right way. *)
Definition promising (b : bool) (x : Bits) (ell : nat) (y : Bits) : bool :=
  score b x <? score b y + ell.

(** The flips that only lose are the subsets of the positions where x has the bit b. *)
Lemma count_losses b x : forall ell,
  sum (subsets (length x) ell) (fun s => indicator (negb (promising b x ell (xor x s)))) =
  pascal (score b x) ell.
Proof.
  unfold promising. induction x as [|a x IH]; intros ell; [destruct b, ell; cbn; lra|].
  cbn [length]. rewrite sum_subsets.
  rewrite (sum_ext _ _ (fun s => indicator (negb (score b x <? score b (xor x s) + ell)))), IH
    by (intros; rewrite xor_cons, !score_cons; now destruct a, b).
  destruct ell as [|ell]; [rewrite !pascal_0; lra|].
  rewrite score_cons. destruct (Bool.eqb a b) eqn:E.
  - cbn [pascal]. rewrite <- (IH ell), Rplus_comm. f_equal. apply sum_ext. intros s _.
    rewrite xor_cons, score_cons, Nat.add_succ_r. now destruct a, b.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_const; [lra|]. intros s [L <-]%in_subsets.
    pose proof (score_distance b x (xor x s) (xor_length x s L)) as near.
    rewrite distance_xor in near by easy. rewrite xor_cons, score_cons.
    rewrite (proj2 (Nat.ltb_lt _ _)); [easy|]. destruct (Bool.eqb (xorb a true) b); lia.
Qed.

Section Mutation.
  Variables (b : bool) (x : Bits) (n d ell : nat).
  Hypotheses (Hn : (1 <= n)%nat) (L : length x = n) (Hd : (score b x + d = n)%nat).
  Hypothesis (Hell : (ell <= n)%nat).

  Lemma flip_promising :
    1 - (1 - INR d / INR n) ^ ell <= probability (flip x ell) (promising b x ell).
  Proof.
    enough (H : probability (flip x ell) (fun y => negb (promising b x ell y))
                <= (1 - INR d / INR n) ^ ell)
      by (rewrite (probability_not _ _ (flip_surely x ell ltac:(lia))) in H; lra).
    unfold probability. cbn [flip subset bind expect]. unfold average.
    rewrite count_losses, count_subsets, L. apply div_le; [now apply pascal_pos|].
    replace (1 - _) with (INR (score b x) / INR n); [apply pascal_ratio; lia|].
    pose proof (INR_ge_1 n Hn). rewrite <- Hd, plus_INR in *. field. lra.
  Qed.

  Lemma mutation_success count :
    1 - (1 - INR d / INR n) ^ (count * ell)
    <= probability (mutation_phase x ell count) (existsb (promising b x ell)).
  Proof.
    eapply Rle_trans;
      [|eapply probability_some_ge; [apply flip_surely; lia | apply flip_promising]].
    rewrite Nat.mul_comm, pow_mult. right. do 2 f_equal. ring.
  Qed.
End Mutation.

(** Lemma 1, which counts the choice of the parent as part of the phase. *)
Lemma mutation_phase_with_parent n P x d ell count :
  valid n P -> In x P -> (1 <= d)%nat -> (ones x + d = n)%nat -> takes ones P (n - d + 1) = false ->
  (ell <= n)%nat ->
  probability
    (parent <- choose P ;; mutants <- mutation_phase parent ell count ;; Return (parent, mutants))
    (fun '(parent, mutants) =>
       if list_eq_dec bool_dec parent x then existsb (fun y => n - d <? ones y + ell) mutants
       else false)
  >= 1 / INR n * (1 - (1 - INR d / INR n) ^ (count * ell)).
Proof.
  intros V Hx Hd Hn new Hell. apply Rle_ge. rewrite probability_bind.
  assert (E : (n - d)%nat = ones x) by lia.
  eapply Rle_trans; [|apply (choose_member n P x); [easy | |]].
  - rewrite Rmult_comm. unfold Rdiv at 2 3. rewrite Rmult_1_l.
    apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, lt_0_INR; lia|].
    rewrite probability_bind. unfold probability. cbn [expect]. rewrite E.
    destruct (list_eq_dec _ x x); [|easy].
    apply (mutation_success true); eauto using valid_length. lia.
  - apply (frontier_size n P true d V). repeat split; try lia; [|easy].
    rewrite E. now apply takes_member.
  - intros y Hy%(valid_length _ _ _ V). apply (probability_range _ (fun _ => True)).
    eapply surely_bind; [apply mutation_phase_surely; lia | easy].
Qed.
