(** * What follows from progress holds of all four algorithms *)

From Gsemo Require Import Spec Proofs.Levels Proofs.Classic Proofs.Static Proofs.StateDependent.
From Gsemo Require Import Proofs.LambdaRange.

Lemma from_progress (Q : forall State, nat -> Algorithm State -> Prop) :
  (forall State n A, makes_progress n A -> Q State n A) ->
  forall n, (1 <= n)%nat ->
  (forall replace_equal, Q _ n (gsemo one_min_max n 1 replace_equal)) /\
  (forall lambda k, 1 <= lambda -> 1 <= k <= INR n ->
     Q _ n (ll_gsemo one_min_max n (static lambda k (1 / k)))) /\
  Q _ n (ll_gsemo one_min_max n (state_dependent one_min_max n)) /\
  (forall F, 1 < F -> Q _ n (self_adjusting_ll_gsemo one_min_max n F)).
Proof.
  intros H n Hn. repeat split; intros; apply H;
    auto using classic_progress, static_progress, state_dependent_progress, self_adjusting_progress.
Qed.
