(** * Constants that make the potential fall: for F = 1.5, and for every F up to 2.35 *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.SelfAdjusting.Exponential.
From Gsemo Require Import Proofs.SelfAdjusting.Chance Proofs.SelfAdjusting.Potential.

(** G, the factor of a failure. *)
Definition growth (n : nat) (F : R) : R := Rpower F (1 / (5 * INR n - 1)).

(** n failures raise λ by a share of about (ln F)/5. *)
Lemma growth_between n F : 1 <= INR n -> 0 < ln F <= 1 ->
  1 < growth n F /\ ln F / 5 <= INR n * (growth n F - 1) /\ (5 * INR n - 2) * (growth n F - 1) <= ln F.
Proof.
  intros. unfold growth, Rpower. set (x := 1 / (5 * INR n - 1) * ln F).
  assert (scaled : x * (5 * INR n - 1) = ln F) by (unfold x; field; lra). clearbody x.
  assert (0 < x) by nra. pose proof (exp_ineq1_le x). pose proof (exp_below_inverse x) as above.
  repeat split; [lra | nra |].
  apply Rmult_le_compat_l with (r := 5 * INR n - 1) in above; [| lra].
  assert (exp x * (x * (5 * INR n - 1)) = exp x * ln F) by now rewrite scaled. nra.
Qed.

Lemma inverse_at_most a x : 0 < a <= x -> 0 < 1 / x <= 1 / a.
Proof.
  intros. pose proof (Rinv_le_contravar a x). pose proof (Rinv_0_lt_compat x). lra.
Qed.

(** ** F = 1.5 and n ≥ 100 *)

Lemma step_chance_at_7 n : 100 <= INR n -> 0.2794 <= step_chance n 7.
Proof.
  intros. unfold step_chance. pose proof (inverse_at_most 100 (INR n) ltac:(lra)).
  evaluate_exp (- 1) (- 1)%Z 1%Z. evaluate_exp (1 / 7 - 2) (- 13)%Z 7%Z.
  evaluate_exp (2 - 7) (- 5)%Z 1%Z.
  assert (exp (- 1) * 0.99 <= exp (- 1) * (1 - 1 / INR n)) by (apply Rmult_le_compat_l; lra). lra.
Qed.

Lemma ln_of_three_halves : 0.4054 <= ln 1.5 <= 0.4055.
Proof.
  evaluate_exp 0.4054 4054%Z 10000%Z. evaluate_exp 0.4055 4055%Z 10000%Z.
  split; [apply ln_at_least | apply ln_at_most]; lra.
Qed.

Lemma constants_at_three_halves n : 100 <= INR n ->
  suitable n 1.5 (growth n 1.5) 7 275 331 0.2794 /\ growth n 1.5 <= 1.001.
Proof.
  intros. pose proof ln_of_three_halves.
  destruct (growth_between n 1.5) as (? & ? & ?); [lra .. |]. set (G := growth n 1.5) in *.
  assert (100 * (G - 1) <= INR n * (G - 1)) by nra.
  assert (G <= 1.001) by lra. repeat split; try lra. nra.
Qed.

(** ** Every F in (1, 2.35], and n ≥ 4·10⁶ *)

Lemma step_chance_at_1000 n : 4000000 <= INR n -> 0.3 <= step_chance n 1000.
Proof.
  intros. unfold step_chance. pose proof (inverse_at_most 4000000 (INR n) ltac:(lra)).
  evaluate_exp (- 1) (- 1)%Z 1%Z. evaluate_exp (1 / 1000 - 2) (- 1999)%Z 1000%Z.
  evaluate_exp (- 15) (- 15)%Z 1%Z. pose proof (exp_le (2 - 1000) (- 15) ltac:(lra)).
  assert (exp (- 1) * 0.99999 <= exp (- 1) * (1 - 1 / INR n)) by (apply Rmult_le_compat_l; lra).
  lra.
Qed.

(** The condition on F is ln F < 5q(1 − 1/F), and 5q = 1.5. Two tangents of ln show it. *)
Lemma strength_is_small F : 1 < F <= 2.35 -> 0 < ln F <= 1.49 * (1 - 1 / F).
Proof.
  intros. split; [rewrite <- ln_1; apply ln_increasing; lra |].
  apply Rmult_le_reg_r with F; [lra |].
  replace (1.49 * (1 - 1 / F) * F) with (1.49 * (F - 1)) by (field; lra).
  destruct (Rle_dec F 1.49).
  - pose proof (ln_below_tangent 1 F ltac:(lra) ltac:(lra)) as tangent. rewrite ln_1 in tangent. nra.
  - pose proof (ln_below_tangent 2.35 F ltac:(lra) ltac:(lra)).
    assert (ln 2.35 <= 0.8545) by (evaluate_exp 0.8545 8545%Z 10000%Z; apply ln_at_most; lra).
    assert (0 <= (F - 1.49) * (2.35 - F)) by nra.
    apply Rle_trans with ((0.8545 + F / 2.35 - 1) * F); [apply Rmult_le_compat_r |]; lra.
Qed.

Definition weight (F : R) : R := 3100 / (1 - 1 / F).
Definition weight_below (F : R) : R := weight F + 23 / ln F.

Lemma constants_up_to_235 n F : 1 < F <= 2.35 -> 4000000 <= INR n ->
  suitable n F (growth n F) 1000 (weight F) (weight_below F) 0.3 /\ growth n F <= 2.
Proof.
  intros range ?. pose proof (strength_is_small F range).
  pose proof (inverse_at_most F 2.35 ltac:(lra)).
  destruct (growth_between n F) as (? & slow & ?); [lra .. |]. set (G := growth n F) in *.
  assert (4000000 * (G - 1) <= INR n * (G - 1)) by (apply Rmult_le_compat_r; lra).
  assert (fast : INR n * (G - 1) <= 0.299 * (1 - 1 / F)) by lra.
  assert (0 < weight F) by (apply Rdiv_lt_0_compat; lra).
  assert (G <= 2) by lra. repeat split; try lra.
  - apply Rle_trans with (2000 * 2000); [apply Rmult_le_compat |]; lra.
  - assert (weight F * (1 - 1 / F) = 3100) by (unfold weight; field; lra).
    apply Rmult_le_compat_l with (r := weight F) in fast; lra.
  - assert (23 / ln F * ln F = 23) by (field; lra). unfold weight_below.
    apply Rmult_le_compat_l with (r := 23 / ln F) in slow; [lra |].
    left. apply Rdiv_lt_0_compat; lra.
Qed.
