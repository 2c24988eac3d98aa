(** * A closed form below the probability of a step

    With c = 1/k and z = (1 − d/n)^Λ, the bound of Step.v is at least
    (1/e)(1 − e^(−Λ/k))(1 − e^(−k(1−z))). This needs no window for ℓ, and holds from k = 1. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Population Proofs.Step.

(** E[(1 − z^ℓ)(1 − c)^(ℓ−1)] ≥ (1 − pc)^(n−1)·(1 − (1 − p(1 − z))ⁿ), by induction on n. *)
Lemma one_good_bit p c z n :
  0 <= p <= 1 -> 0 <= c <= 1 -> 0 <= z <= 1 ->
  (1 - p * c) ^ (n - 1) * (1 - (1 - p * (1 - z)) ^ n)
  <= expect (binomial n p) (fun l => (1 - z ^ l) * (1 - c) ^ (l - 1)).
Proof.
  intros Hp Hc Hz. set (h l := (1 - z ^ l) * (1 - c) ^ (l - 1)).
  induction n as [|n IH]; [rewrite binomial_zero; unfold h; simpl; lra|].
  rewrite binomial_succ.
  rewrite (expect_ext _ (fun l => h (S l)) (fun l => z * (1 - c) * h l + (1 - z) * (1 - c) ^ l))
    by (intros [|l]; unfold h; simpl; rewrite ?Nat.sub_0_r; ring).
  rewrite expect_plus, !expect_scale, binomial_generating.
  replace (1 - (1 - c)) with c by ring. rewrite Nat.sub_succ, Nat.sub_0_r, <- tech_pow_Rmult.
  set (a := 1 - p * c) in *. set (q := 1 - p * (1 - z)) in *. set (H := expect _ h) in *.
  assert (0 <= a <= 1) by (unfold a; nra). assert (0 <= q <= 1) by (unfold q; nra).
  assert (a * q * (a ^ (n - 1) * (1 - q ^ n)) <= (1 - p + p * z * (1 - c)) * H) as step.
  { apply Rmult_le_compat; [nra | | | easy].
    - apply Rmult_le_pos; [now apply pow_le | pose proof (pow_range q n); lra].
    - assert (0 <= p * c * ((1 - p) * (1 - z))) by (repeat apply Rmult_le_pos; lra).
      unfold a, q. lra. }
  replace (a * q * _) with (q * a ^ n * (1 - q ^ n)) in step
    by (destruct n; simpl; rewrite ?Nat.sub_0_r; ring).
  unfold q in *. lra.
Qed.

(** The crossover's factor is concave in (1 − c)^(ℓ−1). *)
Lemma step_bound_product n k c count d :
  (1 <= n)%nat -> (d <= n)%nat -> 0 <= k <= INR n -> 0 <= c <= 1 ->
  let p := k / INR n in let z := (1 - INR d / INR n) ^ count in
  (1 - (1 - c) ^ count) * ((1 - p * c) ^ (n - 1) * (1 - (1 - p * (1 - z)) ^ n))
  <= step_bound n k c count d.
Proof.
  intros Hn%INR_ge_1 Hd%le_INR Hk Hc p z. pose proof (pos_INR d).
  assert (Hp : 0 <= p <= 1) by (apply ratio_range; lra).
  assert (Hz : 0 <= z <= 1) by (apply pow_range; pose proof (ratio_range (INR d) (INR n)); lra).
  eapply Rle_trans.
  { apply Rmult_le_compat_l; [pose proof (pow_range (1 - c) count); lra | now apply one_good_bit]. }
  rewrite <- expect_scale. apply (expect_le _ _ (surely_binomial n p Hp)). intros l _. fold z.
  pose proof (pow_range z l Hz).
  pose proof (pow_concave c _ count Hc (pow_range (1 - c) (l - 1) ltac:(lra))). nra.
Qed.

Section Estimate.
  Variables (n count d : nat) (k : R).
  Hypotheses (Hd : (1 <= d <= n)%nat) (Hk : 1 <= k <= INR n).
  Let z := (1 - INR d / INR n) ^ count.

  Lemma share_range : 0 < INR d / INR n <= 1.
  Proof.
    destruct Hd as [?%INR_ge_1 ?%le_INR]. split; [apply Rdiv_lt_0_compat | apply div_le]; lra.
  Qed.

  Theorem step_bound_closed :
    (1 - exp (- (INR count / k))) * (1 - exp (- (k * (1 - z))))
    <= exp 1 * step_bound n k (1 / k) count d.
  Proof.
    pose proof share_range. pose proof (pos_INR count). pose proof (exp_pos 1).
    assert (Hz : 0 <= z <= 1) by (apply pow_range; lra).
    assert (Hc : 0 <= 1 / k <= 1) by (apply ratio_range; lra).
    assert (Hp : 0 <= k / INR n <= 1) by (apply ratio_range; lra).
    eapply Rle_trans; [|apply Rmult_le_compat_l; [lra | apply step_bound_product; lia || lra]].
    fold z. replace (k / INR n * (1 / k)) with (1 / INR n) by (field; lra).
    pose proof (pow_le_exp (1 / k) count ltac:(lra)) as crossover.
    replace (INR count * (1 / k)) with (INR count / k) in crossover by (field; lra).
    pose proof (pow_le_exp (k / INR n * (1 - z)) n ltac:(nra)) as mutation.
    replace (INR n * _) with (k * (1 - z)) in mutation by (field; lra).
    pose proof (one_over_e n ltac:(lia)).
    pose proof (exp_neg_range (INR count / k) ltac:(apply le_div; lra)).
    pose proof (exp_neg_range (k * (1 - z)) ltac:(nra)).
    rewrite <- Rmult_assoc, (Rmult_comm (exp 1)), Rmult_assoc, <- (Rmult_assoc (exp 1)).
    apply Rmult_le_compat; nra.
  Qed.

  (** An upper bound on the expected number of tries with the right parent. *)
  Definition tries : R :=
    exp 1 * (1 + k / INR count) * (1 + 1 / k + INR n / (k * INR count * INR d)).

  Hypothesis Hcount : (1 <= count)%nat.

  Lemma tries_pos : 0 < tries.
  Proof.
    pose proof (INR_ge_1 _ Hcount). pose proof (INR_ge_1 d ltac:(lia)).
    repeat (apply Rmult_lt_0_compat || apply Rplus_lt_0_compat || apply Rinv_0_lt_compat);
      apply exp_pos || lra.
  Qed.

  Theorem step_bound_tries : 1 <= step_bound n k (1 / k) count d * tries.
  Proof.
    pose proof share_range. pose proof (INR_ge_1 _ Hcount). pose proof (INR_ge_1 d ltac:(lia)).
    set (x := INR count * (INR d / INR n)). assert (Hx : 0 < x) by (unfold x; nra).
    assert (0 < 1 / x) by (apply Rdiv_lt_0_compat; lra).
    assert (Hz : 1 <= (1 - z) * (1 + 1 / x)).
    { pose proof (tries_exp x Hx). assert (z <= exp (- x)) by (apply pow_le_exp; lra). nra. }
    assert (0 < 1 - z) by nra. assert (Hw : 0 < k * (1 - z)) by nra.
    assert (Hl : 0 < INR count / k) by (apply Rdiv_lt_0_compat; lra).
    pose proof (tries_exp _ Hl) as crossover.
    replace (1 / (INR count / k)) with (k / INR count) in crossover by (field; lra).
    set (u := 1 + k / INR count) in *. set (v := 1 + (1 + 1 / x) / k).
    assert (0 < u) by (apply Rplus_lt_0_compat, Rdiv_lt_0_compat; lra).
    assert (0 < v) by (apply Rplus_lt_0_compat, Rdiv_lt_0_compat; lra).
    assert (mutation : 1 <= (1 - exp (- (k * (1 - z)))) * v).
    { eapply Rle_trans; [apply (tries_exp _ Hw)|].
      apply Rmult_le_compat_l; [pose proof (exp_neg_range (k * (1 - z))); lra|].
      apply Rplus_le_compat_l, div_le; [easy|].
      replace (_ * _) with ((1 - z) * (1 + 1 / x)) by (field; lra). easy. }
    replace tries with (exp 1 * (u * v)) by (unfold tries, u, v, x; field; lra).
    pose proof (Rmult_le_compat_r (u * v) _ _ ltac:(nra) step_bound_closed).
    pose proof (Rmult_le_compat 1 _ 1 _ Rle_0_1 Rle_0_1 crossover mutation). lra.
  Qed.
End Estimate.

(** With the choice of the parent, a new value takes at most n·tries iterations. *)
Theorem ll_iteration_tries n lambda k P b d :
  1 <= lambda -> 1 <= k <= INR n -> valid n P -> frontier n P b d ->
  1 <= INR n * tries n (nearest_integer lambda) d k *
       probability (ll_iteration one_min_max n (static lambda k (1 / k) P) P)
         (fun r => length P <? length (fst r)).
Proof.
  intros Hl Hk V F. pose proof (proj1 F) as Hd. pose proof (nearest_integer_pos _ Hl) as Hcount.
  pose proof (tries_pos n _ d k Hd Hk Hcount).
  eapply Rle_trans; [apply (step_bound_tries n _ d k Hd Hk Hcount)|].
  eapply Rle_trans; [|apply Rmult_le_compat_l; [nra|]].
  2: apply ll_iteration_grows with (b := b) (d := d); auto using static_admissible; lia.
  right. cbn [static lambda_of k_of c_of]. field. lra.
Qed.
