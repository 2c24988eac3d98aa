(** * Inequalities between real numbers *)

From Gsemo Require Import Spec Proofs.Sums.

Lemma INR_ge_1 n : (1 <= n)%nat -> 1 <= INR n.
Proof. apply (le_INR 1). Qed.

Lemma div_le a b c : 0 < b -> a <= c * b -> a / b <= c.
Proof. intros. apply Rmult_le_reg_r with b; [|replace (a / b * b) with a by (field; lra)]; lra. Qed.

Lemma le_div a b c : 0 < b -> c * b <= a -> c <= a / b.
Proof. intros. apply Rmult_le_reg_r with b; [|replace (a / b * b) with a by (field; lra)]; lra. Qed.

Lemma ratio_range a b : 0 < b -> 0 <= a <= b -> 0 <= a / b <= 1.
Proof. split; [apply le_div | apply div_le]; lra. Qed.

Lemma archimedes step target : 0 < step -> exists n, target < INR n * step.
Proof.
  intros H. destruct (archimed (target / step)) as [above _].
  exists (Z.to_nat (up (target / step))). set (m := up _) in *.
  assert (IZR m <= INR (Z.to_nat m)) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  replace target with (target / step * step) by (field; lra). nra.
Qed.

(** ** Powers *)

Lemma pow_range x n : 0 <= x <= 1 -> 0 <= x ^ n <= 1.
Proof. intros H. induction n; simpl; nra. Qed.

(** 1 − (1 − a)ⁿ is concave in a, and 0 at 0. *)
Lemma pow_concave a t n :
  0 <= a <= 1 -> 0 <= t <= 1 -> t * (1 - (1 - a) ^ n) <= 1 - (1 - a * t) ^ n.
Proof.
  intros Ha Ht. induction n as [|n IH]; simpl; [lra|].
  assert ((1 - a) ^ n <= (1 - a * t) ^ n) by (apply pow_incr; nra).
  assert (0 <= a * t) by nra. nra.
Qed.

(** ** The exponential function *)

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H| ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma exp_pow x n : exp x ^ n = exp (INR n * x).
Proof. rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma exp_cancel x : exp x * exp (- x) = 1.
Proof. now rewrite <- exp_plus, Rplus_opp_r, exp_0. Qed.

Lemma exp_neg_range x : 0 <= x -> 0 < exp (- x) <= 1.
Proof. split; [apply exp_pos | rewrite <- exp_0; apply exp_le; lra]. Qed.

Lemma ln_le_pred x : 0 < x -> ln x <= x - 1.
Proof. intros H. pose proof (exp_ineq1_le (ln x)) as E. rewrite exp_ln in E; lra. Qed.

Lemma ln_ge x : 0 < x -> 1 - / x <= ln x.
Proof.
  intros H. pose proof (ln_le_pred _ (Rinv_0_lt_compat _ H)) as E. rewrite ln_Rinv in E; lra.
Qed.

Lemma pow_le_exp x n : x <= 1 -> (1 - x) ^ n <= exp (- (INR n * x)).
Proof.
  intros H. rewrite Ropp_mult_distr_r, <- exp_pow. apply pow_incr.
  pose proof (exp_ineq1_le (- x)). lra.
Qed.

Lemma pow_le_exp_pos x n : -1 <= x -> (1 + x) ^ n <= exp (INR n * x).
Proof. intros H. rewrite <- exp_pow. apply pow_incr. pose proof (exp_ineq1_le x). lra. Qed.

(** A chance of 1 − e^(−x) takes at most 1 + 1/x tries. *)
Lemma tries_exp x : 0 < x -> 1 <= (1 - exp (- x)) * (1 + 1 / x).
Proof.
  intros H. replace (_ * _) with ((1 - exp (- x)) * (1 + x) / x) by (field; lra).
  apply le_div; [lra|].
  pose proof (exp_ineq1_le x). pose proof (exp_cancel x). pose proof (exp_pos (- x)). nra.
Qed.

(** (1 − 1/n)^(n−1) ≥ 1/e. *)
Lemma one_over_e n : (1 <= n)%nat -> 1 <= exp 1 * (1 - 1 / INR n) ^ (n - 1).
Proof.
  intros H. destruct n as [|m]; [lia|]. replace (S m - 1)%nat with m by lia.
  destruct (Nat.eq_dec m 0) as [->|Hm]; [pose proof (exp_ineq1_le 1); simpl; lra|].
  assert (1 <= INR m) by (apply INR_ge_1; lia). rewrite S_INR.
  pose proof (ratio_range 1 (INR m)). pose proof (ratio_range 1 (INR m + 1)).
  apply Rle_trans with ((1 + 1 / INR m) ^ m * (1 - 1 / (INR m + 1)) ^ m).
  - rewrite <- Rpow_mult_distr. replace (_ * _) with 1 by (field; lra). rewrite pow1. lra.
  - apply Rmult_le_compat_r; [apply pow_le; lra|].
    replace (exp 1) with (exp (INR m * (1 / INR m))) by (f_equal; field; lra).
    apply pow_le_exp_pos. lra.
Qed.

(** 1/e ≥ (1023/1024)^1024 ≥ 1/2.72. *)
Lemma e_bounds : 2 <= exp 1 <= 2.72.
Proof.
  pose proof (exp_ineq1_le 1). split; [lra|].
  enough (100 / 272 <= exp (- (1))) by (pose proof (exp_cancel 1); nra).
  replace (- (1)) with (- (INR 1024 * (1 / 1024))) by (rewrite INR_IZR_INZ; simpl; lra).
  eapply Rle_trans; [|apply pow_le_exp; lra].
  apply Rmult_le_reg_r with (1024 ^ 1024); [apply pow_lt; lra|].
  rewrite <- Rpow_mult_distr. replace ((1 - 1 / 1024) * 1024) with 1023 by lra.
  enough (100 * 1024 ^ 1024 <= 272 * 1023 ^ 1024) as E
    by (revert E; generalize (1024 ^ 1024) (1023 ^ 1024); intros; lra).
  rewrite !pow_IZR, <- !mult_IZR. apply IZR_le. now vm_compute.
Qed.

(** ** Two sums *)

Lemma harmonic_sum n : (1 <= n)%nat -> sum (seq 1 n) (fun m => 1 / INR m) <= 1 + ln (INR n).
Proof.
  induction 1 as [|n Hn%INR_ge_1 IH]; [simpl; rewrite ln_1; lra|].
  rewrite sum_seq_last. change (1 + n)%nat with (S n). rewrite S_INR.
  assert (H : 0 < (INR n + 1) / INR n) by (apply Rdiv_lt_0_compat; lra).
  replace (ln (INR n + 1)) with (ln ((INR n + 1) / INR n) + ln (INR n))
    by (rewrite <- ln_mult by lra; f_equal; field; lra).
  apply ln_ge in H. replace (1 - _) with (1 / (INR n + 1)) in H by (field; lra). lra.
Qed.

Lemma inverse_root_sum n : sum (seq 1 n) (fun m => 1 / sqrt (INR m)) <= 2 * sqrt (INR n).
Proof.
  induction n as [|n IH]; [simpl; rewrite sqrt_0; lra|].
  rewrite sum_seq_last. change (1 + n)%nat with (S n). rewrite S_INR. pose proof (pos_INR n).
  enough (1 / sqrt (INR n + 1) <= 2 * (sqrt (INR n + 1) - sqrt (INR n))) by lra.
  apply div_le; [apply sqrt_lt_R0; lra|].
  pose proof (sqrt_sqrt (INR n)). pose proof (sqrt_sqrt (INR n + 1)).
  pose proof (pow2_ge_0 (sqrt (INR n + 1) - sqrt (INR n))). nra.
Qed.

(** ** Rounding *)

Lemma nearest_integer_near lambda :
  0 <= lambda -> lambda - 1 / 2 < INR (nearest_integer lambda) <= lambda + 1 / 2.
Proof.
  intros H. unfold nearest_integer. destruct (base_Int_part (lambda + 1 / 2)).
  assert (-1 < Int_part (lambda + 1 / 2))%Z by (apply lt_IZR; lra).
  rewrite INR_IZR_INZ, Z2Nat.id by lia. lra.
Qed.

Lemma nearest_integer_ge m lambda : INR m - 1 / 2 <= lambda -> 0 <= lambda ->
  (m <= nearest_integer lambda)%nat.
Proof.
  intros ? ?%nearest_integer_near. apply Nat.lt_succ_r, INR_lt. rewrite S_INR. lra.
Qed.

Lemma nearest_integer_pos lambda : 1 <= lambda -> (1 <= nearest_integer lambda)%nat.
Proof. intros. apply nearest_integer_ge; simpl; lra. Qed.

Lemma nearest_integer_INR m : nearest_integer (INR m) = m.
Proof.
  pose proof (nearest_integer_near _ (pos_INR m)).
  apply Nat.le_antisymm; apply Nat.lt_succ_r, INR_lt; rewrite S_INR; lra.
Qed.

Lemma nearest_integer_from_1 lambda :
  1 <= lambda -> 2 / 3 * lambda <= INR (nearest_integer lambda) <= 4 / 3 * lambda.
Proof.
  intros H. pose proof (nearest_integer_near lambda ltac:(lra)) as near.
  destruct (nearest_integer_pos _ H) as [|m ?%INR_ge_1]; [simpl in near|rewrite S_INR in *];
    simpl; lra.
Qed.

Lemma nearest_integer_from_2 lambda :
  2 <= lambda ->
  2 <= INR (nearest_integer lambda) /\
  4 / 5 * lambda <= INR (nearest_integer lambda) <= 5 / 4 * lambda.
Proof.
  intros H. pose proof (nearest_integer_near lambda ltac:(lra)).
  assert (INR 2 <= INR (nearest_integer lambda)) by (apply le_INR, nearest_integer_ge; simpl; lra).
  simpl in *. lra.
Qed.
