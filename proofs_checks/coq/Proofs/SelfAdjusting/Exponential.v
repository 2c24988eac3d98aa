(** * Bounds on the exponential function and the logarithm *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis.

(** eˣ ≤ 1/(1 − x), without the division. *)
Lemma exp_below_inverse x : exp x * (1 - x) <= 1.
Proof.
  pose proof (exp_ineq1_le (- x)). pose proof (exp_pos x). pose proof (exp_cancel x). nra.
Qed.

Lemma exp_above_parabola h : 0 <= h -> 1 + h + h * h / 2 <= exp h.
Proof.
  intros. replace (1 + h + h * h / 2) with (E1 h 2) by (unfold E1; simpl; field).
  apply growing_ineq; [| apply E1_cvg]. intros i. unfold E1. rewrite tech5.
  assert (0 < / INR (fact (S i))) by apply Rinv_0_lt_compat, INR_fact_lt_0.
  pose proof (pow_le h (S i)). nra.
Qed.

Lemma exp_below_parabola h : 0 <= h -> exp (- h) <= 1 - h + h * h / 2.
Proof.
  intros positive. pose proof (exp_above_parabola h positive).
  apply Rmult_le_reg_l with (exp h); [apply exp_pos |]. rewrite exp_cancel.
  apply Rle_trans with ((1 + h + h * h / 2) * (1 - h + h * h / 2)).
  - pose proof (pow_le h 4 positive). lra.
  - apply Rmult_le_compat_r; nra.
Qed.

(** ln lies below its tangents. *)
Lemma ln_below_tangent a x : 0 < a -> 0 < x -> ln x <= ln a + x / a - 1.
Proof.
  intros. pose proof (exp_ineq1_le (ln x + - ln a)) as tangent.
  rewrite exp_plus, exp_Ropp, !exp_ln in tangent by assumption. lra.
Qed.

Lemma ln_at_most x y : 0 < x -> x <= exp y -> ln x <= y.
Proof.
  intros ? below. apply Rnot_lt_le. intros less%exp_increasing. rewrite exp_ln in less; lra.
Qed.

Lemma ln_at_least x y : exp y <= x -> y <= ln x.
Proof.
  intros. pose proof (exp_pos y).
  apply Rnot_lt_le. intros less%exp_increasing. rewrite exp_ln in less; lra.
Qed.

(** ** Numerical values

    eˣ ≥ (1 + x/2²⁰)^(2²⁰). The twenty squarings are made on integers, in units of 10⁻¹⁵, and
    rounded down. *)

Local Notation one := 1000000000000000%Z.

Fixpoint squarings (count : nat) (a : Z) : Z :=
  match count with O => a | S k => squarings k (a * a / one) end.

Lemma squarings_sound count : forall a x,
  (0 <= a)%Z -> IZR a <= IZR one * exp (x / 2 ^ count) -> IZR (squarings count a) <= IZR one * exp x.
Proof.
  induction count as [| k IH]; intros a x positive below; cbn [squarings pow] in *.
  - now replace x with (x / 1) by field.
  - apply IH; [apply Z.div_pos; lia |].
    replace (x / 2 ^ k) with (x / (2 * 2 ^ k) + x / (2 * 2 ^ k)) by (field; apply pow_nonzero; lra).
    assert (rounded : (one * (a * a / one) <= a * a)%Z) by (apply Z.mul_div_le; lia).
    apply IZR_le in rounded, positive. rewrite !mult_IZR in rounded. rewrite exp_plus. nra.
Qed.

(** A lower bound on e^(p/q). *)
Definition exp_floor (p q : Z) : Z := squarings 20 (one + one * p / (q * 1048576)).

Lemma exp_floor_sound p q : (0 < q)%Z -> (- 1000 * q <= p)%Z ->
  IZR (exp_floor p q) <= IZR one * exp (IZR p / IZR q).
Proof.
  intros positive moderate. apply squarings_sound.
  - enough (- one <= one * p / (q * 1048576))%Z by lia. apply Z.div_le_lower_bound; lia.
  - assert (rounded : (q * 1048576 * (one * p / (q * 1048576)) <= one * p)%Z)
      by (apply Z.mul_div_le; lia).
    apply IZR_le in rounded. apply IZR_lt in positive. rewrite !mult_IZR in rounded.
    pose proof (exp_ineq1_le (IZR p / IZR q / 2 ^ 20)). rewrite plus_IZR.
    enough (IZR (one * p / (q * 1048576)) <= IZR one * (IZR p / IZR q / 2 ^ 20)) by lra.
    apply Rmult_le_reg_l with (IZR q * 1048576); [lra |].
    eapply Rle_trans; [exact rounded | right; field; lra].
Qed.

Lemma exp_between x p q : (0 < q)%Z -> (- 1000 * q <= p <= 1000 * q)%Z -> x = IZR p / IZR q ->
  IZR (exp_floor p q) <= IZR one * exp x /\ IZR (exp_floor (- p) q) * exp x <= IZR one.
Proof.
  intros ? ? value. split; [rewrite value; apply exp_floor_sound; lia |].
  assert (inverse : IZR (exp_floor (- p) q) <= IZR one * exp (- x)).
  { replace (- x) with (IZR (- p) / IZR q) by (rewrite opp_IZR; lra). apply exp_floor_sound; lia. }
  pose proof (exp_pos x). pose proof (exp_cancel x). nra.
Qed.

(** Adds numerical bounds on eˣ from both sides to the context, where x = p/q. *)
Ltac evaluate_exp x p q :=
  let bounds := fresh "bounds" in
  pose proof (exp_between x p q ltac:(lia) ltac:(lia) ltac:(lra)) as bounds;
  let low := eval vm_compute in (exp_floor p q) in
  let high := eval vm_compute in (exp_floor (- p) q) in
  replace (exp_floor p q) with low in bounds by (now vm_compute);
  replace (exp_floor (- p) q) with high in bounds by (now vm_compute).
