(** * Lemma 3 as printed is false

    Take λ = k = 2, and let only 1ⁿ be missing. A mutant has to flip all the zeros of its parent,
    which for a parent with z zeros has probability (2/n)^z. The mean over the n parents is of order
    1/n², and the printed bound is of order 1/n. *)

From Coq Require Import Classical_Prop.
From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Strings Proofs.Population Proofs.Operators Proofs.Step.
From Gsemo Require Import Proofs.Levels Proofs.Static Proofs.Bitwise Proofs.Staircase.

(** w has a one wherever x has a zero. *)
Definition completes (x w : Bits) : bool := forallb (fun '(a, b) => a || b) (combine x w).

Lemma completes_cons a x b w : completes (a :: x) (b :: w) = (a || b) && completes x w.
Proof. reflexivity. Qed.

Lemma coins_complete p x :
  expect (times (length x) (coin p)) (fun s => indicator (completes x (xor x s))) = p ^ zeros x.
Proof.
  induction x as [|a x IH]; [easy|]. cbn [length]. rewrite expect_times_succ.
  change (expect (coin p) ?g) with (p * g true + (1 - p) * g false). cbv beta.
  assert (E : forall b,
    expect (times (length x) (coin p))
      (fun s => indicator (completes (a :: x) (xor (a :: x) (b :: s))))
    = indicator (a || xorb a b) * p ^ zeros x).
  { intros b. rewrite <- IH, <- expect_scale. apply expect_ext. intros s.
    rewrite xor_cons, completes_cons. destruct (a || xorb a b); simpl; ring. }
  rewrite !E. unfold zeros. destruct a; simpl; ring.
Qed.

(** Crossover yields 1ⁿ only from a winner that completes the parent. *)
Lemma detour_to_top : forall x w, length w = length x -> forall y, length y = length x ->
  zeros y = O ->
  (distance x w + (if completes x w then 0 else 1) <= distance x y + distance y w)%nat.
Proof.
  refine (pair_induction _ _ _); [cbn; lia|]. intros a x b w _ IH [|[] y] [= L] [= Z].
  specialize (IH y L Z). rewrite !distance_cons, completes_cons.
  destruct a, b, (completes x w); simpl; lia.
Qed.

Lemma one_of_each_value (P : Population) j :
  NoDup (map ones P) -> sum P (fun x => indicator (ones x =? j)) <= indicator (takes ones P j).
Proof.
  induction P as [|x P IH]; simpl; [lra|]. intros [new ?%IH]%NoDup_cons_iff.
  destruct (Nat.eqb_spec (ones x) j) as [<-|]; simpl; [|lra].
  rewrite <- takes_in, not_true_iff_false in new. rewrite new in *. simpl in *. lra.
Qed.

Section Top.
  Variables (n : nat) (P : Population).
  Hypotheses (Hn : (2 <= n)%nat) (V : valid n P) (H : holds_up_to (n - 1) P = true).
  Let parameters := static 2 2 (1 / 2) P.
  Let found (r : Population * nat) := takes ones (fst r) n.

  Let Hreal : 2 <= INR n.
  Proof. apply (le_INR 2), Hn. Qed.

  Let ok : admissible n parameters.
  Proof. apply static_admissible; lra. Qed.

  Let rate : 0 <= 2 / INR n <= 1.
  Proof. apply ratio_range; lra. Qed.

  Let top_missing : takes ones P n = false.
  Proof. rewrite (proj1 (holds_up_to_spec _ _) H). apply Nat.leb_gt. lia. Qed.

  Lemma top_from_length x ell :
    length x = n -> (ell <= n)%nat ->
    probability (from_length parameters P x ell) found
    <= 2 * probability (flip x ell) (completes x).
  Proof.
    intros L Hell. pose proof (flip_surely x ell ltac:(lia)) as mutant.
    apply Rle_trans
      with (probability (mutation_phase x ell (nearest_integer 2)) (existsb (completes x))).
    2: { unfold mutation_phase. rewrite (probability_some _ _ _ _ mutant).
         replace (nearest_integer 2) with 2%nat by (symmetry; apply (nearest_integer_INR 2)). nra. }
    unfold from_length. rewrite probability_bind.
    apply (expect_le _ _ (mutation_phase_surely x ell _ ltac:(lia))). intros mutants [number M].
    unfold from_mutants. rewrite probability_bind. eapply expect_at_most.
    { apply crossover_phase_surely; [apply ok | | apply M].
      intros ->. pose proof (nearest_integer_pos 2 ltac:(lra)). simpl in *. lia. }
    intros offspring [_ origin]. unfold probability, found. cbn [expect fst].
    rewrite (proj2 (updates_absorb n offspring P V ltac:(intros y (? & _ & ? & _)%origin; lia))).
    rewrite top_missing.
    destruct (takes ones offspring n) eqn:E; [|destruct (existsb _ _); simpl; lra].
    apply takes_spec in E as (y & (w & Hw & Ly & direct)%origin & top). pose proof (ones_zeros y).
    pose proof (detour_to_top x w (proj1 (M w Hw)) y Ly ltac:(lia)).
    rewrite (proj2 (existsb_exists _ _)); [simpl; lra|]. exists w. split; [easy|].
    destruct (completes x w); [easy | lia].
  Qed.

  Lemma top_from_parent x :
    length x = n -> probability (from_parent n parameters P x) found <= 2 * (2 / INR n) ^ zeros x.
  Proof.
    intros L. pose proof (flip_is_bitwise x (2 / INR n) (fun w => indicator (completes x w))) as E.
    rewrite !expect_bind in E. change (expect (Return ?a) ?g) with (g a) in E. cbv beta in E.
    rewrite coins_complete, L in E. unfold from_parent.
    rewrite <- E, <- expect_scale, probability_bind.
    apply (expect_le _ _ (surely_binomial n _ rate)). intros ell. now apply top_from_length.
  Qed.

  Theorem top_probability :
    probability (ll_iteration one_min_max n parameters P) found <= 12 / INR n ^ 2.
  Proof.
    assert (size : length P = n).
    { apply Nat.le_antisymm.
      - eapply (frontier_size n P true _ V), holds_up_to_frontier, H. lia.
      - apply (size_at_least P 0). intros j ?. rewrite (proj1 (holds_up_to_spec _ _) H).
        apply Nat.leb_le. lia. }
    rewrite ll_iteration_stages, probability_bind, expect_choose. set (p := 2 / INR n) in *.
    apply Rle_trans with (average P (fun x => 2 * p ^ 2 + 2 * p * indicator (ones x =? n - 1))).
    - apply average_le. intros x Hx. pose proof (valid_length _ _ _ V Hx) as L.
      eapply Rle_trans; [now apply top_from_parent|]. fold p. pose proof (ones_zeros x).
      assert (ones x <> n) by (intros <-; now rewrite takes_member in top_missing).
      destruct (Nat.eqb_spec (ones x) (n - 1)).
      + replace (zeros x) with 1%nat by lia. simpl. nra.
      + replace (zeros x) with (2 + (zeros x - 2))%nat by lia. rewrite pow_add.
        pose proof (pow_range p (zeros x - 2) rate). simpl. nra.
    - unfold average. rewrite sum_plus, sum_const, sum_scale, size. apply div_le; [lra|].
      replace (12 / _ * _) with (INR n * (2 * p ^ 2) + 2 * p) by (unfold p; field; lra).
      pose proof (one_of_each_value P (n - 1) ltac:(apply V)).
      destruct (takes ones P (n - 1)); simpl in *; nra.
  Qed.
End Top.

(** Whatever C is, the printed bound exceeds 12/n² from some n on. *)
Lemma printed_bound_large C :
  0 < C -> exists n, (3 <= n)%nat /\
  12 / INR n ^ 2
  < C / INR n * (1 - power (INR 1 / INR n) (2 * 2 / 2)) * (1 - exp (- (2 / (8 * 2)))).
Proof.
  intros HC. destruct (archimedes C 144 HC) as [m Hm]. exists (m + 3)%nat. split; [lia|].
  assert (3 <= INR (m + 3) /\ 144 < INR (m + 3) * C) as [? ?]
    by (rewrite plus_INR; pose proof (pos_INR m); simpl; lra).
  set (n := INR (m + 3)) in *. change (INR 1) with 1.
  assert (0 < 1 / n <= 1 / 2) by (split; [apply Rdiv_lt_0_compat | apply div_le]; lra).
  unfold power. destruct (Rlt_dec _ _); [|lra].
  replace (2 * 2 / 2) with (INR 2) by (simpl; lra). rewrite Rpower_pow by lra.
  pose proof (tries_exp (2 / (8 * 2)) ltac:(lra)) as crossover.
  replace (1 + _) with 9 in crossover by field. assert (0 < C / n) by (apply Rdiv_lt_0_compat; lra).
  apply Rlt_le_trans with (C / n * (3 / 4) * (1 / 9)).
  - replace (C / n * _ * _) with (n * C / 12 / n ^ 2) by (field; lra).
    apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat; nra | lra].
  - apply Rmult_le_compat; [lra | lra | apply Rmult_le_compat_l; nra | lra].
Qed.

Section Counterexample.
  Variable C : R.
  Hypothesis HC : 0 < C.
  Let A n := ll_gsemo one_min_max n (static 2 2 (1 / 2)).
  Let printed n :=
    C / INR n * (1 - power (INR 1 / INR n) (2 * 2 / 2)) * (1 - exp (- (2 / (8 * 2)))).

  Theorem counterexample : exists n t,
    (2 <= n)%nat /\
    0 < probability (run (A n) (front_covered n) t) (fun r => holds_up_to (n - 1) (fst r)) /\
    forall P, valid n P -> holds_up_to (n - 1) P = true ->
      probability (iteration (A n) P) (fun r => takes ones (fst r) n) < printed n.
  Proof.
    destruct (printed_bound_large C HC) as (n & Hn & large). exists n, (n - 1)%nat.
    split; [lia|]. split; [apply staircase_occurs; lia|]. intros P V H.
    eapply Rle_lt_trans; [apply top_probability; auto; lia | exact large].
  Qed.

  Theorem counterexample_population : exists n P x,
    2 <= INR n /\ valid n P /\ In x P /\ (ones x + 1 = n)%nat /\ takes ones P (n - 1 + 1) = false /\
    probability (iteration (A n) P) (fun r => takes ones (fst r) (n - 1 + 1)) < printed n.
  Proof.
    destruct counterexample as (n & t & Hn & occurs & below). pose proof (le_INR 2 n Hn) as Hreal.
    change (INR 2) with 2 in Hreal.
    assert (exists P, valid n P /\ holds_up_to (n - 1) P = true) as (P & V & H).
    { pose proof (run_valid n _ (static_progress n 2 2 ltac:(lra) ltac:(lra)) t) as run.
      apply NNPP. intros none. apply (some_outcome _ _ _ run occurs). intros [P e] V.
      apply not_true_iff_false. eauto. }
    destruct (holds_up_to_frontier n (n - 1) P ltac:(lia) H) as (_ & (x & ? & E)%takes_spec & new).
    exists n, P, x. cbn [score] in *. replace (n - (n - (n - 1)) + 1)%nat with n in new by lia.
    replace (n - 1 + 1)%nat with n by lia. do 3 (split; [easy|]). split; [lia | auto].
  Qed.
End Counterexample.
