(** * Lemma 3, with 1 − d/n in the place of d/n, and C = 1/2

    The paper keeps only ℓ in [k/2, 3k/2]. Here the crossover's factor is bounded by a line in ℓ,
    (1 − e^(−λ/(8k)))(1 − 0.35(ℓ − 1)/k), and the mean of ℓ does the rest. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Drift Proofs.Strings Proofs.Population Proofs.Step.

Lemma exp_tangent x y : exp x * (1 + (y - x)) <= exp y.
Proof.
  replace (exp y) with (exp x * exp (y - x)) by (rewrite <- exp_plus; f_equal; ring).
  apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le].
Qed.

Lemma exp_concave x v : 0 <= v <= 1 -> v * (1 - exp (- x)) <= 1 - exp (- (x * v)).
Proof.
  intros H. pose proof (exp_tangent (- (x * v)) 0) as at_0. rewrite exp_0 in at_0.
  pose proof (exp_tangent (- (x * v)) (- x)). nra.
Qed.

(** e^(−x) ≤ 1/(1 + h)^m for x = mh, which gives numerical bounds. *)
Lemma exp_neg_at_most m h x bound :
  0 <= h -> x = INR m * h -> 1 <= bound * (1 + h) ^ m -> exp (- x) <= bound.
Proof.
  intros Hh Hx H. pose proof (pow_le_exp_pos h m ltac:(lra)) as E. rewrite <- Hx in E.
  pose proof (pow_lt (1 + h) m ltac:(lra)). pose proof (exp_cancel x).
  pose proof (exp_pos (- x)). nra.
Qed.

Lemma exp_figures : exp (- (0.7)) <= 1 / 2 /\ exp (- (1.6)) <= 0.21.
Proof.
  split; [apply (exp_neg_at_most 40 (7 / 400)) | apply (exp_neg_at_most 64 (1 / 40))];
    rewrite ?INR_IZR_INZ; cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; lra.
Qed.

(** (1 − c)^j ≥ e^(−1.4cj), and that lies above its tangent at 1.4cj = 3. *)
Lemma survival_line c j : 0 <= c <= 1 / 2 -> 1 - 0.35 * (INR j * c) <= 6.4 * (1 - c) ^ j.
Proof.
  intros Hc. assert (exp (- (0.7 * (2 * c))) <= 1 - c).
  { pose proof (exp_concave 0.7 (2 * c) ltac:(lra)).
    pose proof exp_figures. nra. }
  assert (exp (INR j * - (0.7 * (2 * c))) <= (1 - c) ^ j)
    by (rewrite <- exp_pow; apply pow_incr; split; [left; apply exp_pos | easy]).
  pose proof (exp_tangent (- (3)) (INR j * - (0.7 * (2 * c)))).
  assert (exp 3 <= 2.72 ^ 3).
  { replace 3 with (INR 3 * 1) by (simpl; ring). rewrite <- exp_pow. apply pow_incr.
    pose proof e_bounds. lra. }
  assert (1 / 25 <= exp (- (3))) by (pose proof (exp_cancel 3); pose proof (exp_pos 3); nra).
  pose proof (pow_range (1 - c) j ltac:(lra)).
  destruct (Rle_dec (0.35 * (INR j * c)) 1); nra.
Qed.

Lemma crossover_line c count x j :
  0 <= c <= 1 / 2 -> 0 <= x -> 6.4 * x <= INR count * c ->
  (1 - 0.35 * (INR j * c)) * (1 - exp (- x)) <= 1 - (1 - c * (1 - c) ^ j) ^ count.
Proof.
  intros Hc Hx Hcount. pose proof (survival_line c j Hc). pose proof (pos_INR j).
  pose proof (pow_range (1 - c) j ltac:(lra)). set (t := (1 - c) ^ j) in *.
  set (v := 1 - 0.35 * _) in *. destruct (Rle_dec 0 v).
  - eapply Rle_trans; [apply exp_concave; split; [easy | unfold v; nra]|].
    apply Rplus_le_compat_l, Ropp_le_contravar.
    eapply Rle_trans; [apply pow_le_exp | apply exp_le]; nra.
  - pose proof (exp_neg_range x Hx). pose proof (pow_range (1 - c * t) count ltac:(nra)). nra.
Qed.

Lemma binomial_mean n p : expect (binomial n p) INR = INR n * p.
Proof.
  induction n as [|n IH]; [rewrite binomial_zero; simpl; ring|].
  rewrite binomial_succ, (expect_ext _ (fun l => INR (S l)) _ S_INR).
  rewrite (expect_plus _ INR (fun _ => 1)), binomial_const, IH, S_INR. ring.
Qed.

Lemma binomial_hit n p z : expect (binomial n p) (fun l => 1 - z ^ l) = 1 - (1 - p * (1 - z)) ^ n.
Proof.
  rewrite (expect_ext _ _ (fun l => 1 + -1 * z ^ l)) by (intros; ring).
  rewrite expect_plus, binomial_const, expect_scale, binomial_generating. ring.
Qed.

(** Given a good bit, the other flipped bits still number at most np on average. *)
Lemma other_bits n p z :
  0 <= p <= 1 -> 0 <= z <= 1 ->
  expect (binomial n p) (fun l => (1 - z ^ l) * INR (l - 1))
  <= INR n * p * (1 - (1 - p * (1 - z)) ^ n).
Proof.
  intros Hp Hz. set (h l := (1 - z ^ l) * INR (l - 1)).
  induction n as [|n IH]; [rewrite binomial_zero; unfold h; simpl; lra|].
  rewrite binomial_succ.
  rewrite (expect_ext _ (fun l => h (S l)) (fun l => z * (h l + (1 - z ^ l)) + (1 - z) * INR l)).
  2: { intros [|l]; unfold h; rewrite ?Nat.sub_succ, ?Nat.sub_0_r, ?S_INR; simpl; ring. }
  rewrite expect_plus, !expect_scale, expect_plus, binomial_hit, binomial_mean.
  rewrite S_INR, <- tech_pow_Rmult. assert (Hq : 0 <= 1 - p * (1 - z) <= 1) by nra.
  pose proof (pow_range _ n Hq). set (Q := _ ^ n) in *.
  pose proof (Rmult_le_compat_l _ _ _ (proj1 Hq) IH).
  assert (0 <= p * ((1 - z) * (1 - Q * (1 - p)))) by (repeat apply Rmult_le_pos; nra). lra.
Qed.

(** Bernoulli's inequality for a real exponent. *)
Lemma exp_bernoulli u q : 1 <= q -> 1 - exp (q * u) <= q * (1 - exp u).
Proof.
  intros H. pose proof (exp_tangent u (q * u)). pose proof (exp_tangent u 0) as at_0.
  rewrite exp_0 in at_0. nra.
Qed.

Lemma power_range y e : 0 <= y < 1 -> 0 < e -> 0 <= power y e < 1.
Proof.
  intros Hy He. unfold power. destruct (Rlt_dec 0 y); [|lra]. split; [left; apply exp_pos|].
  assert (ln y < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
  rewrite <- exp_0. apply exp_increasing. nra.
Qed.

Lemma power_against_pow y e count q :
  0 <= y < 1 -> 1 <= q -> (1 <= count)%nat -> e <= q * INR count ->
  1 - power y e <= q * (1 - y ^ count).
Proof.
  intros Hy Hq Hcount He. unfold power. destruct (Rlt_dec 0 y).
  - assert (ln y < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
    rewrite <- Rpower_pow by easy. eapply Rle_trans; [|now apply exp_bernoulli].
    apply Rplus_le_compat_l, Ropp_le_contravar, exp_le. nra.
  - replace y with 0 by lra. rewrite pow_i by lia. lra.
Qed.

Section Lemma3.
  Variables (n d : nat) (lambda k : R).
  Hypotheses (Hd : (1 <= d <= n)%nat) (Hl : 2 <= lambda) (Hk : 2 <= k <= INR n).
  Let count := nearest_integer lambda.
  Let mutation := 1 - power (1 - INR d / INR n) (lambda * k / 2).
  Let crossover := 1 - exp (- (lambda / (8 * k))).

  Let Hy : 0 <= 1 - INR d / INR n < 1.
  Proof.
    destruct Hd as [?%INR_ge_1 ?%le_INR]. enough (0 < INR d / INR n <= 1) by lra.
    split; [apply Rdiv_lt_0_compat | apply div_le]; lra.
  Qed.

  Let Hmutation : 0 < mutation <= 1.
  Proof. pose proof (power_range _ (lambda * k / 2) Hy ltac:(nra)). unfold mutation. lra. Qed.

  Let Hcrossover : 0 < crossover.
  Proof.
    apply Rlt_Rminus. rewrite <- exp_0. apply exp_increasing, Ropp_lt_gt_0_contravar.
    apply Rdiv_lt_0_compat; lra.
  Qed.

  Lemma step_bound_half : 1 / 2 * mutation * crossover <= step_bound n k (1 / k) count d.
  Proof.
    destruct (nearest_integer_from_2 _ Hl) as (_ & rounded & _). fold count in rounded.
    set (z := (1 - INR d / INR n) ^ count). assert (Hz : 0 <= z <= 1) by (apply pow_range; lra).
    set (p := k / INR n). assert (Hp : 0 <= p <= 1) by (apply ratio_range; lra).
    assert (Hc : 0 <= 1 / k <= 1 / 2) by (split; [apply le_div | apply div_le]; lra).
    set (hit := 1 - (1 - p * (1 - z)) ^ n).
    assert (0.79 * mutation <= hit).
    { assert (mutation <= 5 / 8 * k * (1 - z))
        by (apply power_against_pow; [easy | lra | apply nearest_integer_pos; lra | nra]).
      pose proof (pow_le_exp (p * (1 - z)) n ltac:(nra)) as E.
      replace (INR n * _) with (k * (1 - z)) in E by (unfold p; field; lra).
      pose proof (exp_le (- (k * (1 - z))) (- (1.6 * mutation)) ltac:(lra)).
      pose proof (exp_concave 1.6 mutation ltac:(lra)).
      pose proof exp_figures. unfold hit. nra. }
    apply Rle_trans with (expect (binomial n p) (fun l =>
      crossover * ((1 - z ^ l) + - (0.35 / k) * ((1 - z ^ l) * INR (l - 1))))).
    - rewrite expect_scale, expect_plus, expect_scale, binomial_hit. fold hit.
      pose proof (other_bits n p z Hp Hz) as others. fold hit in others.
      replace (INR n * p) with k in others by (unfold p; field; lra). set (J := expect _ _) in *.
      assert (J / k <= hit) by (apply div_le; lra).
      rewrite Rmult_comm. apply Rmult_le_compat_l; lra.
    - apply (expect_le _ _ (surely_binomial n p Hp)). intros l _. fold z.
      pose proof (pow_range z l Hz).
      eapply Rle_trans; [|apply Rmult_le_compat_l; [lra|]].
      2: apply (crossover_line _ _ (lambda / (8 * k))); [easy | apply le_div; lra |].
      + fold crossover. lra.
      + replace (lambda / (8 * k)) with (lambda / 8 * (1 / k)) by (field; lra). nra.
  Qed.

  Let A := ll_gsemo one_min_max n (static lambda k (1 / k)).
  Let p := 1 / 2 / INR n * mutation * crossover.
  Let found (P : Population) := takes ones P (n - d + 1).

  Let ok P : admissible n (static lambda k (1 / k) P).
  Proof. apply static_admissible; lra. Qed.

  Theorem step_probability P :
    valid n P -> takes ones P (n - d) = true -> found P = false ->
    p <= probability (iteration A P) (fun r => found (fst r)).
  Proof.
    intros V old new.
    eapply Rle_trans; [|apply (ll_iteration_finds n _ P ltac:(lia) (ok P) V true d); easy].
    apply le_div; [lra|]. eapply Rle_trans; [|apply step_bound_half]. right. unfold p. field. lra.
  Qed.

  Theorem step_waiting_time P t :
    valid n P -> takes ones P (n - d) = true ->
    expect (loop A found t P) (fun r => INR (snd r)) <= 3 * INR count / p.
  Proof.
    intros V old. set (cost := 3 * INR count). pose proof (pos_INR count).
    assert (0 < p) by (repeat (apply Rmult_lt_0_compat || apply Rinv_0_lt_compat); lra).
    assert (0 <= cost / p) by (apply le_div; unfold cost; lra).
    pose (I P := valid n P /\ takes ones P (n - d) = true).
    assert (step := fun P => ll_iteration_surely n _ P ltac:(lia) (ok P)).
    apply Rle_trans with (if found P then 0 else cost / p); [|destruct (found P); lra].
    apply (loop_drift A found I) with (V := fun P => if found P then 0 else cost / p); [..|easy];
      clear P V old; intros P [V old].
    - intros _. eapply surely_weaken; [now apply step|]. intros r [[? ?] _]. split; auto.
    - destruct (found P); lra.
    - intros new. cbn [A ll_gsemo population] in new. rewrite new. eapply Rle_trans.
      + apply (expect_by_cases _ _ (step P V) (fun r => found (fst r)) cost (cost + cost / p)).
        intros r [_ ->]. rewrite mult_INR. change (nearest_integer _) with count.
        unfold cost. destruct (found (fst r)); simpl; lra.
      + pose proof (step_probability P V old new) as G. cbn [A ll_gsemo iteration] in G.
        assert (cost / p * p = cost) by (field; lra). nra.
  Qed.
End Lemma3.
