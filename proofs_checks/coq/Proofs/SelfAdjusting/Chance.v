(** * The constant in the probability of a step, for k = λ and c = 1/λ

    With r = 1 − c and z = (1 − d/n)^Λ, the step has probability at least
    (1 − z^ℓ)(1 − (1 − c·r^(ℓ−1))^Λ), given the parent and ℓ. That is at least a sum of three ℓ-th
    powers, whose means the binomial theorem gives. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Step Proofs.SelfAdjusting.Exponential.

Lemma step_above_powers lambda count z ell :
  1 <= lambda -> lambda - 1 <= INR count -> 0 <= z <= 1 ->
  let r := 1 - 1 / lambda in
  r ^ ell - (r * r) ^ ell / 2 - (r * z) ^ ell
    <= (1 - z ^ ell) * (1 - (1 - 1 / lambda * r ^ (ell - 1)) ^ count).
Proof.
  intros ? many unit r. destruct ell as [| l]; [simpl; lra |].
  replace (S l - 1)%nat with l by lia. rewrite !Rpow_mult_distr.
  pose proof (ratio_range 1 lambda ltac:(lra) ltac:(lra)) as bias.
  pose proof (pow_range r l ltac:(unfold r; lra)).
  pose proof (pow_range r (S l) ltac:(unfold r; lra)) as h_unit.
  pose proof (pow_range z (S l) unit) as z_unit.
  assert (crossover : (1 - 1 / lambda * r ^ l) ^ count <= 1 - r ^ S l + r ^ S l * r ^ S l / 2).
  { eapply Rle_trans; [apply pow_le_exp; nra |].
    eapply Rle_trans; [| apply exp_below_parabola; lra]. apply exp_le, Ropp_le_contravar.
    replace (r ^ S l) with ((lambda - 1) * (1 / lambda * r ^ l)) by (unfold r; simpl; field; lra).
    apply Rmult_le_compat_r; nra. }
  set (h := r ^ S l) in *. set (miss := (1 - _ * _) ^ count) in *. set (y := z ^ S l) in *.
  assert (0 <= y * (h * h)) by (apply Rmult_le_pos; nra).
  apply Rmult_le_compat_l with (r := 1 - y) in crossover; lra.
Qed.

(** E[t^ℓ] for ℓ ~ Bin(n, λ/n). *)
Definition mean_power (n : nat) (lambda t : R) : R := (1 - lambda / INR n * (1 - t)) ^ n.

Lemma mean_power_at_most n lambda t : 1 <= lambda <= INR n -> 0 <= t <= 1 ->
  mean_power n lambda t <= exp (- (lambda * (1 - t))).
Proof.
  intros. pose proof (ratio_range lambda (INR n) ltac:(lra) ltac:(lra)).
  eapply Rle_trans; [apply pow_le_exp; nra | right; f_equal; field; lra].
Qed.

Lemma mean_power_at_least n lambda : 1 <= lambda <= INR n ->
  exp (- 1) * (1 - 1 / INR n) <= mean_power n lambda (1 - 1 / lambda).
Proof.
  intros. pose proof (ratio_range 1 (INR n) ltac:(lra) ltac:(lra)). unfold mean_power.
  replace (lambda / INR n * (1 - (1 - 1 / lambda))) with (1 / INR n) by (field; lra).
  destruct n as [| k]; [simpl in *; lra |]. pose proof (one_over_e (S k) ltac:(lia)) as tail.
  replace (S k - 1)%nat with k in tail by lia. pose proof (exp_cancel 1) as cancel.
  replace (- (1)) with (- 1) in cancel by lra. pose proof (exp_pos 1).
  assert (exp (- 1) <= (1 - 1 / INR (S k)) ^ k) by nra. cbn [pow]. clear tail. nra.
Qed.

(** From λ = L√(n/(2d)) on, the mutation phase hardly ever fails. *)
Lemma mutation_is_likely L lambda share count :
  3 <= L <= lambda -> 0 <= share <= 1 -> L * L <= 2 * share * (lambda * lambda) ->
  lambda - 1 <= INR count -> L - 3 <= (lambda - 1) * (1 - (1 - share) ^ count).
Proof.
  intros ? unit large many. pose proof (pow_range (1 - share) count ltac:(lra)).
  set (z := (1 - share) ^ count) in *. set (x := (lambda - 1) * share).
  assert (0 <= x) by (unfold x; nra).
  assert (small : z * (1 + x) <= 1).
  { assert (z <= exp (- x)).
    { eapply Rle_trans; [apply pow_le_exp; lra | apply exp_le; unfold x; nra]. }
    pose proof (exp_below_inverse (- x)). nra. }
  assert (wide : (L - 1) * (L - 1) <= 2 * ((lambda - 1) * x)).
  { assert (ratio : (L - 1) * lambda * ((L - 1) * lambda) <= (lambda - 1) * L * ((lambda - 1) * L))
      by (apply Rmult_le_compat; nra).
    apply Rmult_le_compat_l with (r := (lambda - 1) * (lambda - 1)) in large; [| nra].
    apply Rmult_le_reg_r with (lambda * lambda); [nra | unfold x; lra]. }
  clear large many. clearbody x z.
  assert ((L - 3) * (1 + x) <= (lambda - 1) * x).
  { assert ((L - 1) * x <= (lambda - 1) * x) by nra.
    destruct (Rle_dec (L - 3) (2 * x)); [lra | nra]. }
  apply Rmult_le_reg_r with (1 + x); [lra |].
  apply Rmult_le_compat_l with (r := lambda - 1) in small; lra.
Qed.

(** q: it tends to 1/e − 1/(2e²) = 0.3002 as L and n grow. *)
Definition step_chance (n : nat) (L : R) : R :=
  exp (- 1) * (1 - 1 / INR n) - exp (1 / L - 2) / 2 - exp (2 - L).

Lemma powers_above_step_chance n m d L lambda count :
  (1 <= m <= n)%nat -> (m <= 2 * d)%nat -> (d <= n)%nat -> 3 <= L ->
  L * sqrt (INR n / INR m) <= lambda <= INR n -> lambda - 1 <= INR count ->
  let r := 1 - 1 / lambda in let z := (1 - INR d / INR n) ^ count in
  step_chance n L
    <= mean_power n lambda r - mean_power n lambda (r * r) / 2 - mean_power n lambda (r * z).
Proof.
  intros [some%le_INR few%le_INR] half%le_INR zeros%le_INR ? [high ?] many r z.
  rewrite mult_INR in half. simpl in some, half.
  assert (ratio : INR n / INR m * INR m = INR n) by (field; lra).
  assert (1 <= INR n / INR m) by nra.
  pose proof (sqrt_sqrt (INR n / INR m) ltac:(lra)) as square.
  assert (1 <= sqrt (INR n / INR m)) by (rewrite <- sqrt_1; now apply sqrt_le_1_alt).
  assert (L <= lambda) by nra.
  pose proof (ratio_range (INR d) (INR n) ltac:(lra) ltac:(lra)) as share.
  assert (large : L * L <= 2 * (INR d / INR n) * (lambda * lambda)).
  { assert (squared : L * L * (INR n / INR m) <= lambda * lambda).
    { rewrite <- square. replace (L * L * _) with (Rsqr (L * sqrt (INR n / INR m)))
        by (unfold Rsqr; ring). apply Rsqr_incr_1; nra. }
    apply Rle_trans with (INR m / INR n * (lambda * lambda)).
    - replace (L * L) with (INR m / INR n * (L * L * (INR n / INR m))) by (field; lra).
      apply Rmult_le_compat_l; [apply ratio_range |]; lra.
    - apply Rmult_le_compat_r; [nra |]. pose proof (Rinv_0_lt_compat (INR n) ltac:(lra)).
      clear squared square ratio. nra. }
  pose proof (mutation_is_likely L lambda _ count ltac:(lra) share large many) as likely.
  pose proof (pow_range (1 - INR d / INR n) count ltac:(lra)) as z_unit. fold z in likely, z_unit.
  pose proof (ratio_range 1 lambda ltac:(lra) ltac:(lra)).
  assert (r_unit : 0 <= r <= 1) by (unfold r; lra).
  pose proof (mean_power_at_least n lambda ltac:(lra)) as first. fold r in first.
  assert (mean_power n lambda (r * r) <= exp (1 / L - 2)).
  { eapply Rle_trans; [apply mean_power_at_most; [lra | clear - r_unit; nra] | apply exp_le].
    replace (lambda * (1 - r * r)) with (2 - / lambda) by (unfold r; field; lra).
    pose proof (Rinv_le_contravar L lambda). lra. }
  assert (mean_power n lambda (r * z) <= exp (2 - L)).
  { eapply Rle_trans; [apply mean_power_at_most; [lra | clear - r_unit z_unit; nra] |].
    apply exp_le.
    replace (lambda * (1 - r * z)) with (1 + (lambda - 1) * (1 - z)) by (unfold r; field; lra). lra. }
  unfold step_chance. lra.
Qed.

(** The mean over ℓ, by the binomial theorem. *)
Lemma step_above_mean_powers n d lambda count :
  (d <= n)%nat -> 1 <= lambda <= INR n -> lambda - 1 <= INR count ->
  let r := 1 - 1 / lambda in let z := (1 - INR d / INR n) ^ count in
  mean_power n lambda r - mean_power n lambda (r * r) / 2 - mean_power n lambda (r * z)
    <= step_bound n lambda (1 / lambda) count d.
Proof.
  intros zeros%le_INR ? many r z. pose proof (pos_INR d).
  pose proof (ratio_range (INR d) (INR n) ltac:(lra) ltac:(lra)).
  pose proof (ratio_range lambda (INR n) ltac:(lra) ltac:(lra)) as rate.
  eapply Rle_trans; [| apply (expect_le _ _ (surely_binomial n _ rate)
                               (fun l => r ^ l + (- / 2 * (r * r) ^ l + - 1 * (r * z) ^ l)))].
  - rewrite !expect_plus, !expect_scale, !binomial_generating. unfold mean_power. lra.
  - intros l _. eapply Rle_trans; [| apply step_above_powers; [lra | lra | apply pow_range; lra]].
    fold r z. lra.
Qed.

(** If m values are missing and λ ≥ L√(n/m), the right parent makes the step with probability q. *)
Theorem step_above_step_chance n m d L lambda :
  (1 <= m <= n)%nat -> (m <= 2 * d)%nat -> (d <= n)%nat -> 3 <= L ->
  1 <= lambda <= INR n -> L * sqrt (INR n / INR m) <= lambda ->
  step_chance n L <= step_bound n lambda (1 / lambda) (nearest_integer lambda) d.
Proof.
  intros. pose proof (nearest_integer_near lambda ltac:(lra)).
  eapply Rle_trans; [apply (powers_above_step_chance n m d) | apply step_above_mean_powers];
    solve [easy | lra].
Qed.
