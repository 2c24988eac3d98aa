(** * The runtime of Algorithm 3 on OneMinMax *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Expectation Proofs.Drift.
From Gsemo Require Import Proofs.Population Proofs.Operators Proofs.Step Proofs.StepEstimate.
From Gsemo Require Import Proofs.SelfAdjusting.Chance Proofs.SelfAdjusting.Potential.
From Gsemo Require Import Proofs.SelfAdjusting.Constants Proofs.LambdaRange.

Section Runtime.
  Variables (n : nat) (F : R).
  Hypotheses (size : (1 <= n)%nat) (strength : 1 < F).
  Let algorithm := self_adjusting_ll_gsemo one_min_max n F.

  (** All that the proof keeps of the algorithm: with m values missing, an iteration costs 3Λ, and
      succeeds with a probability p that is at least 1/n times the step's, for some d ≥ m/2.
      [after_success] bounds the potential after any success. *)
  Theorem drift_in_m_and_lambda (V : nat -> R -> R) (after_success : nat -> R -> R) bound :
    (forall m, (m <= n)%nat -> 1 + V m 1 <= bound) ->
    (forall m lambda, 1 <= lambda -> 0 <= V m lambda) ->
    (forall m' m lambda, (m' < m <= n)%nat -> 1 <= lambda ->
       V m' (Rmax 1 (lambda / F)) <= after_success m lambda) ->
    (forall m lambda d p,
       (1 <= m <= n)%nat -> 1 <= lambda <= INR n -> (1 <= d <= n)%nat -> (m <= 2 * d)%nat ->
       0 <= p <= 1 -> step_bound n lambda (1 / lambda) (nearest_integer lambda) d <= INR n * p ->
       3 * INR (nearest_integer lambda) + p * after_success m lambda
         + (1 - p) * V m (Rmin (INR n) (lambda * growth n F)) <= V m lambda) ->
    expected_runtime_at_most n algorithm bound.
  Proof.
    intros first nonnegative success drift. pose proof (INR_ge_1 n size).
    apply (additive_drift n algorithm (in_range n) (fun s => V (missing n (fst s)) (snd s))).
    - eapply surely_bind; [apply first_population_surely |]. intros P members. cbn [surely fst snd].
      split; [split; [easy | simpl; lra] | now apply first, missing_le].
    - intros s [_ ?]. now apply nonnegative.
    - intros [P lambda] [members range] running. cbn [fst snd] in members, range.
      pose proof (standard_admissible n lambda range) as admitted.
      pose proof (ll_iteration_surely n _ P size admitted members) as outcomes.
      cbn [iteration algorithm self_adjusting_ll_gsemo fst snd]. fold (growth n F). split.
      + destruct (self_adjusting_invariant n F size strength) as [_ _ kept].
        eapply surely_weaken; [apply (kept (P, lambda)); easy | now intros r []].
      + pose proof (missing_range n P members running) as some_missing.
        destruct (easy_frontier n P members running) as (b & d & neighbour & half).
        pose proof (ll_iteration_grows n _ P size admitted members b d neighbour) as frequent.
        set (grows := fun r : Population * nat => length P <? length (fst r)) in frequent.
        eapply Rle_trans; [| eapply (drift _ _ d); try easy;
                             [apply neighbour | apply (probability_range _ _ outcomes grows) |]].
        * rewrite expect_bind. set (cost := 3 * INR (nearest_integer lambda)).
          eapply Rle_trans; [apply (expect_by_cases _ _ outcomes grows
            (cost + after_success (missing n P) lambda)
            (cost + V (missing n P) (Rmin (INR n) (lambda * growth n F)))) | lra].
          intros [P' e] [kept evaluations]. unfold grows. cbn [expect fst snd] in *.
          replace (INR e) with cost by (unfold cost; rewrite evaluations, mult_INR; simpl; ring).
          pose proof (extends_size n P P' members kept). unfold missing in *.
          destruct (Nat.ltb_spec (length P) (length P')); apply Rplus_le_compat_l.
          -- apply success; [lia | lra].
          -- replace (length P') with (length P) by lia. lra.
        * apply Rmult_le_reg_r with (/ INR n); [apply Rinv_0_lt_compat; lra |].
          eapply Rle_trans; [exact frequent | right; field; lra].
  Qed.

  (** The main bound, for any constants that suit n and F. *)
  Theorem runtime_by_potential L B B' q :
    suitable n F (growth n F) L B B' q -> 3 <= L -> q <= step_chance n L ->
    expected_runtime_at_most n algorithm (1 + 2 * (growth n F * L) * B' * INR n ^ 2).
  Proof.
    intros constants ? chance. set (V := potential n (growth n F) L B B').
    apply (drift_in_m_and_lambda V (fun m lambda => V m lambda - gain n F B lambda)).
    - intros m few. apply Rplus_le_compat_l. eapply potential_at_start; eassumption.
    - intros. eapply potential_nonnegative; [eassumption | lra].
    - intros. eapply potential_after_success; eassumption.
    - intros m lambda d p some range zeros half unit frequent.
      pose proof (nearest_integer_near lambda ltac:(lra)).
      eapply Rle_trans; [| apply (potential_drift _ _ _ _ _ _ _ constants m lambda p); try easy].
      + fold V. lra.
      + intros high. pose proof (step_above_step_chance n m d L lambda some half). intuition lra.
  Qed.

  (** A crude bound for the small n, and for every F: whatever λ is, an iteration costs at most 4n
      and succeeds with probability at least 1/(21n²). *)
  Lemma tries_at_most d lambda : (1 <= d <= n)%nat -> 1 <= lambda <= INR n ->
    tries n (nearest_integer lambda) d lambda <= 21 * INR n.
  Proof.
    intros [zeros%INR_ge_1 _] range. unfold tries. pose proof e_bounds.
    pose proof (nearest_integer_from_1 lambda ltac:(lra)).
    pose proof (INR_ge_1 _ (nearest_integer_pos lambda ltac:(lra))).
    set (count := INR (nearest_integer lambda)) in *.
    assert (1 <= lambda * count) by nra. assert (1 <= lambda * count * INR d) by nra.
    assert (0 <= lambda / count <= 3 / 2) by (split; [apply le_div | apply div_le]; lra).
    assert (0 <= 1 / lambda <= 1) by (apply ratio_range; lra).
    assert (0 <= INR n / (lambda * count * INR d) <= INR n)
      by (split; [apply le_div; lra | apply div_le; nra]).
    apply Rle_trans with (2.8 * (5 / 2) * (3 * INR n)); [| lra].
    apply Rmult_le_compat; [apply Rmult_le_pos | | apply Rmult_le_compat |]; lra.
  Qed.

  Theorem runtime_crude : expected_runtime_at_most n algorithm (1 + 84 * INR n ^ 4).
  Proof.
    pose proof (INR_ge_1 n size). pose proof (pow_le (INR n) 3 ltac:(lra)) as cube.
    apply (drift_in_m_and_lambda (fun m _ => 84 * INR n ^ 3 * INR m)
             (fun m _ => 84 * INR n ^ 3 * (INR m - 1))).
    - intros m few%le_INR. apply Rmult_le_compat_l with (r := INR n ^ 3) in few; lra.
    - intros m _ _. apply Rmult_le_pos; [lra | apply pos_INR].
    - intros m' m _ [fewer%le_INR _] _. rewrite S_INR in fewer. apply Rmult_le_compat_l; lra.
    - intros m lambda d p _ range zeros _ unit frequent.
      pose proof (nearest_integer_pos lambda ltac:(lra)) as mutants.
      pose proof (nearest_integer_from_1 lambda ltac:(lra)).
      assert (likely : 1 <= INR n * p * (21 * INR n)).
      { eapply Rle_trans; [apply (step_bound_tries n _ d lambda zeros range mutants) |].
        eapply Rle_trans; [apply Rmult_le_compat_r; [left; now apply tries_pos | exact frequent] |].
        apply Rmult_le_compat_l; [apply Rmult_le_pos; lra | now apply tries_at_most]. }
      apply Rmult_le_compat_l with (r := INR n) in likely; lra.
  Qed.
End Runtime.

Theorem runtime_at_three_halves n : (100 <= n)%nat ->
  expected_runtime_at_most n (self_adjusting_ll_gsemo one_min_max n 1.5) (4640 * INR n ^ 2).
Proof.
  intros size. assert (large : 100 <= INR n) by (apply le_INR in size; simpl in size; lra).
  destruct (constants_at_three_halves n large) as [constants slow].
  eapply runtime_weaken.
  - eapply runtime_by_potential; [lia | lra | exact constants | lra | now apply step_chance_at_7].
  - assert (10000 <= INR n ^ 2) by nra.
    apply Rmult_le_compat_l with (r := INR n ^ 2) in slow; lra.
Qed.

Theorem runtime_quadratic F : 1 < F <= 2.35 -> exists K, forall n, (1 <= n)%nat ->
  expected_runtime_at_most n (self_adjusting_ll_gsemo one_min_max n F) (K * INR n ^ 2).
Proof.
  intros range. exists (1 + Rmax (4000 * weight_below F) (84 * 4000000 ^ 2)). intros n size.
  pose proof (Rmax_l (4000 * weight_below F) (84 * 4000000 ^ 2)).
  pose proof (Rmax_r (4000 * weight_below F) (84 * 4000000 ^ 2)). set (K := Rmax _ _) in *.
  pose proof (INR_ge_1 n size). assert (1 <= INR n ^ 2) by nra.
  assert (absorb : forall a, a <= K -> 1 + a * INR n ^ 2 <= (1 + K) * INR n ^ 2) by (intros; nra).
  destruct (Rle_dec 4000000 (INR n)) as [large | small].
  - destruct (constants_up_to_235 n F range large) as [constants slow].
    pose proof (weights_ordered _ _ _ _ _ _ _ constants). eapply runtime_weaken.
    + eapply runtime_by_potential; [easy | lra | exact constants | lra |].
      now apply step_chance_at_1000.
    + apply absorb. apply Rmult_le_compat_l with (r := weight_below F) in slow; lra.
  - eapply runtime_weaken; [apply runtime_crude; [easy | lra] |].
    eapply Rle_trans; [| apply (absorb (84 * INR n ^ 2))]; [lra |].
    pose proof (pow_incr (INR n) 4000000 2 ltac:(lra)). lra.
Qed.
