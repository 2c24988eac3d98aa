(** * The runtime with static parameters *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Expectation Proofs.Drift.
From Gsemo Require Import Proofs.Population Proofs.Step Proofs.StepEstimate Proofs.Levels.

Section Static.
  Variables (n : nat) (lambda k : R).
  Hypotheses (Hlambda : 1 <= lambda) (Hk : 1 <= k <= INR n).
  Let A := ll_gsemo one_min_max n (static lambda k (1 / k)).
  Let L := INR (nearest_integer lambda).

  Let Hn : (1 <= n)%nat.
  Proof. apply INR_le. simpl. lra. Qed.

  Let HL : 1 <= L.
  Proof. now apply INR_ge_1, nearest_integer_pos. Qed.

  Lemma static_invariant : invariant n A (valid n).
  Proof.
    apply valid_invariant. intros P V _.
    eapply surely_weaken;
      [apply ll_iteration_surely; auto using static_admissible | now intros r []].
  Qed.

  (** The iterations that a new value takes when m are missing: n·tries at d = m/2. *)
  Let wait (m : nat) := INR n * (exp 1 * (1 + k / L) * (1 + 1 / k + 2 * INR n / (k * L * INR m))).

  Let wait_pos m : (1 <= m)%nat -> 0 < wait m.
  Proof.
    intros ?%INR_ge_1. unfold wait.
    repeat (apply Rmult_lt_0_compat || apply Rplus_lt_0_compat || apply Rinv_0_lt_compat);
      apply exp_pos || lra.
  Qed.

  Lemma static_growth P m :
    valid n P -> front_covered n P = false -> (1 <= m <= missing n P)%nat ->
    1 <= wait m * growth A P.
  Proof.
    intros V U Hm. destruct (easy_frontier n P V U) as (b & d & F & Hd).
    eapply Rle_trans; [now apply (ll_iteration_tries n lambda k P b d)|].
    apply Rmult_le_compat_r;
      [apply (probability_range _ _ (is_kept _ _ _ static_invariant P V U))|].
    pose proof (INR_ge_1 m ltac:(lia)). pose proof (le_INR m (d + d) ltac:(lia)) as Hmd.
    rewrite plus_INR in Hmd. apply Rmult_le_compat_l; [lra|]. unfold tries. fold L.
    apply Rmult_le_compat_l; [apply Rmult_le_pos; [left; apply exp_pos|]|].
    { enough (0 <= k / L) by lra. apply le_div; lra. }
    replace (INR n / _) with (2 * INR n / (k * L * (2 * INR d))) by (field; lra).
    assert (0 < k * L) by nra.
    apply Rplus_le_compat_l, Rmult_le_compat_l, Rinv_le_contravar; nra.
  Qed.

  Theorem static_progress : makes_progress n A.
  Proof.
    exists (valid n), (wait 1). split; [apply static_invariant|].
    split; [now left; apply wait_pos|].
    intros P V U. apply static_growth; auto. pose proof (missing_range n P V U). lia.
  Qed.

  Theorem static_runtime_explicit :
    expected_runtime_at_most n A
      (1 + 3 * exp 1 * INR n ^ 2
        * ((L + k) * (1 + 1 / k) + 2 * (1 / k + 1 / L) * (1 + ln (INR n)))).
  Proof.
    eapply runtime_weaken.
    - apply (runtime_by_levels n A _ static_invariant (fun m => 3 * L * wait m)).
      + intros m ?%wait_pos. nra.
      + intros P V U. cbn [A ll_gsemo iteration population].
        rewrite ll_iteration_cost by auto using static_admissible.
        pose proof (missing_range n P V U).
        pose proof (static_growth P (missing n P) V U ltac:(lia)).
        cbn [static lambda_of]. fold L A. nra.
    - set (slope := 6 * exp 1 * INR n ^ 2 * (1 / k + 1 / L)).
      rewrite (sum_ext _ _
        (fun m => 3 * exp 1 * INR n * (L + k) * (1 + 1 / k) + slope * (1 / INR m)))
        by (intros m [?%INR_ge_1 _]%in_seq; unfold wait, slope; field; lra).
      rewrite sum_plus, sum_const, sum_scale, seq_length.
      assert (0 < slope) as pos.
      { repeat (apply Rmult_lt_0_compat || apply Rplus_lt_0_compat || apply Rinv_0_lt_compat);
          apply exp_pos || lra. }
      pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ pos) (harmonic_sum n Hn)).
      unfold slope in *. lra.
  Qed.
End Static.

Lemma ln_pos_from_2 x : 2 <= x -> 0 < ln x.
Proof. intros H. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Theorem static_runtime n lambda k :
  2 <= lambda -> 2 <= k <= INR n ->
  expected_runtime_at_most n (ll_gsemo one_min_max n (static lambda k (1 / k)))
    (21 * ((1 / k + 1 / lambda) * INR n ^ 2 * ln (INR n) + (k + lambda) * INR n ^ 2)).
Proof.
  intros Hl Hk. eapply runtime_weaken; [apply static_runtime_explicit; lra|].
  destruct (nearest_integer_from_2 _ Hl) as (? & ? & ?). set (L := INR (nearest_integer _)) in *.
  pose proof (ln_pos_from_2 (INR n) ltac:(lra)). set (log := ln _) in *.
  assert (0 <= 1 / k <= 1 / 2) by (split; [apply le_div | apply div_le]; lra).
  assert (0 <= 1 / L <= 1 / 2) by (split; [apply le_div | apply div_le]; lra).
  assert (1 / L <= 5 / 4 * (1 / lambda)).
  { apply div_le; [lra|]. replace (_ * L) with (5 / 4 * L / lambda) by (field; lra).
    apply le_div; lra. }
  set (X := (L + k) * _ + _). set (Y := (1 / k + 1 / lambda) * log + (k + lambda)).
  assert (0 <= X <= 5 / 2 * Y) by (unfold X, Y; nra).
  assert (4 <= Y) by (unfold Y; nra). assert (4 <= INR n ^ 2) by nra.
  assert (1 / 4 + 3 * exp 1 * X <= 21 * Y) by (pose proof e_bounds; nra).
  replace (21 * _) with (21 * Y * INR n ^ 2) by (unfold Y; ring). nra.
Qed.

Theorem static_runtime_root_log a b n lambda k :
  0 < a -> 2 <= lambda -> 2 <= k <= INR n ->
  a * sqrt (ln (INR n)) <= lambda <= b * sqrt (ln (INR n)) ->
  a * sqrt (ln (INR n)) <= k <= b * sqrt (ln (INR n)) ->
  expected_runtime_at_most n (ll_gsemo one_min_max n (static lambda k (1 / k)))
    (42 * (1 / a + b) * INR n ^ 2 * sqrt (ln (INR n))).
Proof.
  intros Ha Hl Hk Bl Bk. eapply runtime_weaken; [now apply static_runtime|].
  pose proof (ln_pos_from_2 (INR n) ltac:(lra)) as pos.
  rewrite <- (sqrt_sqrt (ln (INR n))) at 1 by lra.
  apply sqrt_lt_R0 in pos. set (root := sqrt _) in *.
  assert (each : forall x,
    a * root <= x <= b * root -> 1 / x * (root * root) + x <= (1 / a + b) * root).
  { intros x Hx. assert (0 < x) by nra. enough (root / x <= 1 / a) by nra.
    apply div_le; [easy|]. replace (_ * x) with (x / a) by (field; lra). apply le_div; lra. }
  pose proof (each _ Bl). pose proof (each _ Bk). assert (0 <= INR n ^ 2) by nra. nra.
Qed.
