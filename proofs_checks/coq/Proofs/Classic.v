(** * The classic GSEMO needs O(n² log n) evaluations

    It is enough that the right parent flips one bit, and a good one. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Drift Proofs.Strings Proofs.Population Proofs.Operators.
From Gsemo Require Import Proofs.Mutation Proofs.Levels.

Section Classic.
  Variables (n : nat) (replace_equal : bool).
  Hypothesis Hn : (1 <= n)%nat.
  Let A := gsemo one_min_max n 1 replace_equal.

  Definition offer (P : Population) (y : Bits) : Population :=
    if replace_equal then update_replacing one_min_max P y else update one_min_max P y.

  Lemma offer_absorbs P y : valid n P -> length y = n -> absorbs n P [y] (offer P y).
  Proof.
    unfold offer. destruct replace_equal; [apply update_replacing_absorbs | apply update_absorbs].
  Qed.

  Let rate : 0 <= 1 / INR n <= 1.
  Proof. pose proof (INR_ge_1 n Hn). apply ratio_range; lra. Qed.

  Let from_length P x ell := y <- flip x ell ;; Return (offer P y, 1%nat).
  Let from_parent P x := bind (binomial n (1 / INR n)) (from_length P x).
  Let outcome P (r : Population * nat) := extends n P (fst r) /\ snd r = 1%nat.

  Lemma classic_length_surely P x ell :
    valid n P -> length x = n -> (ell <= n)%nat -> surely (from_length P x ell) (outcome P).
  Proof.
    intros V L H. eapply surely_bind; [apply flip_surely; lia|]. intros y [? _].
    split; [|easy]. eapply absorbs_extends, offer_absorbs; [easy | lia].
  Qed.

  Lemma classic_parent_surely P x : valid n P -> In x P -> surely (from_parent P x) (outcome P).
  Proof.
    intros V L%(valid_length _ _ _ V). eapply surely_bind; [apply surely_binomial, rate|].
    intros ell. now apply classic_length_surely.
  Qed.

  Lemma classic_surely P : valid n P -> surely (iteration A P) (outcome P).
  Proof.
    intros V. eapply surely_bind; [apply choose_surely, V|].
    intros x. now apply classic_parent_surely.
  Qed.

  Lemma classic_invariant : invariant n A (valid n).
  Proof.
    apply valid_invariant. intros P V _.
    eapply surely_weaken; [now apply classic_surely | now intros r []].
  Qed.

  Lemma one_flip_grows P x b d :
    valid n P -> frontier n P b d -> length x = n -> score b x = (n - d)%nat ->
    INR d / INR n <= probability (from_length P x 1) (fun r => length P <? length (fst r)).
  Proof.
    intros V (Hd & _ & new) L Hx.
    replace (INR d / INR n) with (1 - (1 - INR d / INR n) ^ 1) by ring.
    eapply Rle_trans; [apply (flip_promising b x); lia|].
    unfold from_length. rewrite probability_bind.
    apply (probability_le _ _ (flip_surely x 1 ltac:(lia))). intros y [Ly D] ?%Nat.ltb_lt.
    pose proof (offer_absorbs P y V ltac:(lia)) as absorbed.
    apply Nat.ltb_lt, (extends_grows n P _ b (n - d + 1)); eauto using absorbs_extends.
    eapply absorbs_takes; [|exact absorbed|]; [intros ? [<-|[]]; lia|].
    destruct (score_parity b x y Ly). pose proof (score_distance b x y Ly).
    apply takes_spec. exists y. split; [now left | lia].
  Qed.

  Lemma classic_growth P :
    valid n P -> front_covered n P = false ->
    INR (missing n P) <= 2 * exp 1 * INR n ^ 2 * growth A P.
  Proof.
    intros V U. destruct (easy_frontier n P V U) as (b & d & F & Hm%le_INR).
    assert (exists x, In x P /\ score b x = n - d)%nat as (x & Hx & E) by apply takes_spec, F.
    pose proof (valid_length _ _ _ V Hx) as L. pose proof (INR_ge_1 n Hn).
    assert (G : mass n (1 / INR n) 1 * (INR d / INR n) / INR n <= growth A P).
    { unfold growth. change (iteration A P) with (bind (choose P) (from_parent P)).
      rewrite probability_bind.
      eapply Rle_trans; [|apply (choose_member n P x Hx (frontier_size _ _ _ _ V F))].
      2: { intros y Hy. apply (probability_range _ _ (classic_parent_surely P y V Hy)). }
      apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra|].
      unfold from_parent. rewrite probability_bind.
      eapply Rle_trans; [|apply (binomial_term n _ _ 1 rate); [|easy]].
      - apply Rmult_le_compat_l; [now apply mass_nonneg | now apply (one_flip_grows P x b)].
      - intros l Hl. apply (probability_range _ _ (classic_length_surely P x l V L Hl)). }
    eapply Rle_trans; [|apply Rmult_le_compat_l; [pose proof e_bounds; nra | exact G]].
    rewrite mass_1. replace (_ * _) with (2 * INR d * (exp 1 * (1 - 1 / INR n) ^ (n - 1)))
      by (field; lra).
    pose proof (one_over_e n Hn). pose proof (pos_INR d). rewrite mult_INR in Hm. simpl in Hm. nra.
  Qed.

  Let scale_pos : 0 < 2 * exp 1 * INR n ^ 2.
  Proof. pose proof (INR_ge_1 n Hn). pose proof e_bounds. nra. Qed.

  Theorem classic_progress : makes_progress n A.
  Proof.
    exists (valid n), (2 * exp 1 * INR n ^ 2). split; [apply classic_invariant|]. split; [lra|].
    intros P V U. eapply Rle_trans; [|now apply classic_growth]. now apply INR_ge_1, missing_range.
  Qed.

  Theorem classic_runtime :
    expected_runtime_at_most n A (1 + 2 * exp 1 * INR n ^ 2 * (1 + ln (INR n))).
  Proof.
    eapply runtime_weaken.
    - apply (runtime_by_levels n A _ classic_invariant
        (fun m => 2 * exp 1 * INR n ^ 2 * (1 / INR m))).
      + intros m ?%INR_ge_1. apply Rmult_le_pos; [|apply le_div]; lra.
      + intros P V U. apply (expect_at_most _ _ (classic_surely P V)). intros r [_ ->].
        pose proof (classic_growth P V U). destruct (missing_range n P V U) as [?%INR_ge_1 _].
        change (population A P) with P. change (INR 1) with 1.
        replace (_ * _) with (2 * exp 1 * INR n ^ 2 * growth A P / INR (missing n P))
          by (field; lra).
        apply le_div; lra.
    - rewrite sum_scale. pose proof (harmonic_sum n Hn). nra.
  Qed.
End Classic.
