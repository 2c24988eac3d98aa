(** * The runtime with the state-dependent λ

    λ* = √(n/d) for the easiest missing neighbour, so a step takes O(n) iterations. With m values
    missing d ≥ m/2, so an iteration costs O(√(n/m)). Nothing here needs λ* ≥ 2. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Expectation Proofs.Drift.
From Gsemo Require Import Proofs.Population Proofs.Step Proofs.StepEstimate Proofs.Levels.

(** The evaluations that a new value takes, at λ² = n/d. *)
Lemma tries_at_root n d lambda :
  (1 <= d)%nat -> 1 <= lambda -> lambda * lambda * INR d = INR n ->
  3 * INR (nearest_integer lambda) * tries n (nearest_integer lambda) d lambda
  <= 34 * lambda + 19.04.
Proof.
  intros Hd%INR_ge_1 Hl E. pose proof (nearest_integer_from_1 _ Hl). unfold tries. rewrite <- E.
  set (L := INR (nearest_integer lambda)) in *.
  replace (3 * L * _)
    with (3 * exp 1 * (2 * lambda + 1 + L / lambda + (L * L + lambda * lambda) / L))
    by (field; lra).
  assert (0 <= L / lambda <= 4 / 3) by (split; [apply le_div | apply div_le]; lra).
  assert (0 <= (L * L + lambda * lambda) / L <= 13 / 6 * lambda)
    by (split; [apply le_div | apply div_le]; nra).
  pose proof e_bounds. nra.
Qed.

Section StateDependent.
  Variable n : nat.
  Hypothesis Hn : (1 <= n)%nat.
  Let A := ll_gsemo one_min_max n (state_dependent one_min_max n).

  Lemma lambda_star P :
    valid n P -> front_covered n P = false ->
    exists b d lambda,
      state_dependent one_min_max n P = standard lambda /\ 1 <= lambda <= INR n /\
      lambda * lambda * INR d = INR n /\ frontier n P b d /\ (missing n P <= 2 * d)%nat.
  Proof.
    intros V U. destruct (easiest_frontier n P V U) as (b & F & Hm). pose proof (proj1 F) as Hd.
    unfold state_dependent. rewrite <- minus_INR by lia. set (d := (n - _)%nat) in *.
    exists b, d, (sqrt (INR n / INR d)). destruct Hd as [?%INR_ge_1 ?%le_INR].
    pose proof (sqrt_pos (INR n / INR d)).
    assert (E : sqrt (INR n / INR d) * sqrt (INR n / INR d) = INR n / INR d)
      by (apply sqrt_sqrt, le_div; lra).
    assert (1 <= INR n / INR d <= INR n) by (split; [apply le_div | apply div_le]; nra).
    split; [easy|]. split; [nra|]. split; [rewrite E; field; lra | easy].
  Qed.

  Lemma state_dependent_invariant : invariant n A (valid n).
  Proof.
    apply valid_invariant. intros P V U.
    destruct (lambda_star P V U) as (_ & _ & lambda & -> & ? & _).
    eapply surely_weaken;
      [apply ll_iteration_surely; auto using standard_admissible | now intros r []].
  Qed.

  Let wait (m : nat) := 19.04 * INR n + 34 * INR n * sqrt (2 * INR n) * (1 / sqrt (INR m)).

  Lemma state_dependent_growth P :
    valid n P -> front_covered n P = false ->
    1 <= expect (iteration A P) (fun r => INR (snd r)) <= wait (missing n P) * growth A P.
  Proof.
    intros V U. destruct (missing_range n P V U) as [Hm%INR_ge_1 _].
    assert (G : 0 <= growth A P)
      by apply (probability_range _ _ (is_kept _ _ _ state_dependent_invariant P V U)).
    destruct (lambda_star P V U) as (b & d & lambda & E & Hl & root & F & Hd%le_INR).
    rewrite mult_INR in Hd. simpl (INR 2) in Hd.
    pose proof (ll_iteration_tries n lambda lambda P b d (proj1 Hl) Hl V F) as step.
    change (static _ _ _ P) with (standard lambda) in step. rewrite <- E in step.
    change (probability _ _) with (growth A P) in step.
    cbn [A ll_gsemo iteration]. rewrite E, ll_iteration_cost by auto using standard_admissible.
    cbn [standard lambda_of]. pose proof (INR_ge_1 _ (nearest_integer_pos _ (proj1 Hl))).
    split; [lra|]. pose proof (tries_at_root n d lambda ltac:(apply F) (proj1 Hl) root).
    assert (lambda <= sqrt (2 * INR n) / sqrt (INR (missing n P))).
    { apply le_div; [apply sqrt_lt_R0; lra|].
      rewrite <- (sqrt_square lambda), <- sqrt_mult by nra. apply sqrt_le_1_alt. nra. }
    set (L := INR (nearest_integer lambda)) in *. set (T := tries _ _ _ _) in *.
    assert (INR n * (3 * L * T) <= wait (missing n P)) by (unfold wait; nra). nra.
  Qed.

  Let wait_range m : (1 <= m)%nat -> 0 <= wait m <= wait 1.
  Proof.
    intros H%INR_ge_1%sqrt_le_1_alt. unfold wait. simpl (INR 1). rewrite sqrt_1 in *.
    pose proof (ratio_range 1 (sqrt (INR m)) ltac:(lra) ltac:(lra)). pose proof (pos_INR n).
    assert (0 <= INR n * sqrt (2 * INR n)) by (apply Rmult_le_pos; [easy | apply sqrt_pos]). nra.
  Qed.

  Theorem state_dependent_progress : makes_progress n A.
  Proof.
    exists (valid n), (wait 1). split; [apply state_dependent_invariant|].
    split; [now apply wait_range|]. intros P V U. pose proof (state_dependent_growth P V U).
    pose proof (wait_range _ (proj1 (missing_range n P V U))).
    assert (0 <= growth A P) by nra. nra.
  Qed.

  Theorem state_dependent_runtime : expected_runtime_at_most n A (1 + 116 * INR n ^ 2).
  Proof.
    eapply runtime_weaken.
    - apply (runtime_by_levels n A _ state_dependent_invariant wait);
        [apply wait_range | apply state_dependent_growth].
    - unfold wait. rewrite sum_plus, sum_const, sum_scale, seq_length. pose proof (pos_INR n).
      enough (sqrt (2 * INR n) * sum (seq 1 n) (fun m => 1 / sqrt (INR m)) <= 2.83 * INR n) by nra.
      eapply Rle_trans; [apply Rmult_le_compat_l; [apply sqrt_pos | apply inverse_root_sum]|].
      rewrite sqrt_mult by lra. pose proof (sqrt_sqrt (INR n) ltac:(lra)).
      assert (sqrt 2 <= 1.415) by (pose proof (sqrt_sqrt 2); nra). nra.
  Qed.
End StateDependent.
