(** * Algorithm 3 keeps λ in [1, n], and so makes progress for every F > 1 *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Expectation Proofs.Drift.
From Gsemo Require Import Proofs.Population Proofs.Operators Proofs.Step Proofs.StepEstimate.
From Gsemo Require Import Proofs.Levels.

Section LambdaRange.
  Variables (n : nat) (F : R).
  Hypotheses (Hn : (1 <= n)%nat) (HF : 1 < F).
  Let A := self_adjusting_ll_gsemo one_min_max n F.

  Definition in_range (s : Population * R) : Prop := valid n (fst s) /\ 1 <= snd s <= INR n.

  Lemma self_adjusting_invariant : invariant n A in_range.
  Proof.
    pose proof (INR_ge_1 n Hn). split; [|now intros s []|].
    - eapply surely_bind; [apply first_population_surely|]. split; [easy | simpl; lra].
    - intros [P lambda] [V Hl] _. cbn [fst snd] in *.
      eapply surely_bind; [apply ll_iteration_surely; auto using standard_admissible|].
      intros [P' e] [E _]. split; [split; [apply E|] | easy]. cbn [fst snd].
      destruct (length P <? length P').
      + split; [apply Rmax_l | apply Rmax_lub, div_le; nra].
      + split; [apply Rmin_glb; [easy|] | apply Rmin_l].
        enough (1 <= Rpower F (1 / (5 * INR n - 1))) by nra.
        rewrite <- (Rpower_O F) at 1 by lra. apply Rle_Rpower; [|apply le_div]; lra.
  Qed.

  Theorem lambda_in_range t :
    surely (run A (front_covered n) t) (fun '((_, lambda), _) => 1 <= lambda <= INR n).
  Proof.
    pose proof self_adjusting_invariant as H.
    eapply surely_weaken; [apply (run_invariant A _ _ (still_holds n A _ H)), H|].
    now intros [[P lambda] e] [].
  Qed.

  Theorem self_adjusting_progress : makes_progress n A.
  Proof.
    pose proof (INR_ge_1 n Hn). pose proof (exp_pos 1).
    exists in_range, (INR n * (exp 1 * (1 + INR n) * (1 + 1 + INR n))).
    split; [apply self_adjusting_invariant|]. split; [repeat apply Rmult_le_pos; lra|].
    intros [P lambda] [V Hl] U. cbn [fst snd] in *.
    destruct (easy_frontier n P V U) as (b & d & Fr & _).
    eapply Rle_trans; [apply (ll_iteration_tries n lambda lambda P b d); easy|].
    change (static _ _ _ P) with (standard lambda).
    pose proof (INR_ge_1 d ltac:(apply Fr)). pose proof (nearest_integer_pos _ (proj1 Hl)) as HL.
    apply Rmult_le_compat.
    - pose proof (tries_pos n _ d lambda (proj1 Fr) Hl HL). nra.
    - eapply probability_range, ll_iteration_surely; auto using standard_admissible.
    - apply Rmult_le_compat_l; [lra|]. unfold tries. apply INR_ge_1 in HL.
      set (L := INR (nearest_integer lambda)) in *. assert (1 <= lambda * L) by nra.
      assert (0 <= lambda / L <= INR n) by (split; [apply le_div | apply div_le]; nra).
      assert (0 <= 1 / lambda <= 1) by (apply ratio_range; lra).
      assert (1 <= lambda * L * INR d) by nra.
      assert (0 <= INR n / (lambda * L * INR d) <= INR n)
        by (split; [apply le_div | apply div_le]; nra).
      apply Rmult_le_compat; nra.
    - right. unfold growth. cbn [A self_adjusting_ll_gsemo iteration population].
      rewrite probability_bind. apply expect_ext. now intros [P' e].
  Qed.
End LambdaRange.
