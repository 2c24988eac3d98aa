(** * The GSEMO at n = 2 needs exactly 19/3 evaluations

    With rate 1/2 the offspring is uniform whatever the parent is. So the run collects three
    coupons, of probabilities 1/4, 1/2 and 1/4, and its remaining time is a potential of drift 0. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Expectation Proofs.Drift Proofs.Population.
From Gsemo Require Import Proofs.Operators Proofs.Levels Proofs.Classic.

(** The expected time to collect the values of 0, 1 and 2 ones that are not yet there. *)
Definition remaining (has_0 has_1 has_2 : bool) : R :=
  match has_0, has_1, has_2 with
  | true, true, true => 0
  | true, false, true => 2
  | false, true, true | true, true, false => 4
  | false, false, true | true, false, false => 14 / 3
  | false, true, false => 6
  | false, false, false => 19 / 3
  end.

Section TwoBits.
  Variable replace_equal : bool.
  Let A := gsemo one_min_max 2 1 replace_equal.
  Let V (P : Population) := remaining (takes ones P 0) (takes ones P 1) (takes ones P 2).
  Let Hn : (1 <= 2)%nat := le_S 1 1 (le_n 1).
  Let kept := still_holds 2 A _ (classic_invariant 2 replace_equal Hn).

  Lemma uniform_offspring x g :
    length x = 2%nat ->
    expect (binomial 2 (1 / INR 2)) (fun ell => expect (flip x ell) g) = sum (all_bits 2) g / 4.
  Proof.
    destruct x as [|a [|b [|]]]; try easy. intros _.
    destruct a, b; cbv - [Rplus Rminus Rmult Rdiv IZR]; field.
  Qed.

  Lemma no_drift P :
    valid 2 P -> front_covered 2 P = false ->
    expect (iteration A P) (fun r => INR (snd r) + V (fst r)) = V P.
  Proof.
    intros HP U. cbn [A gsemo iteration]. pose proof (choose_surely P (proj1 HP)) as parent.
    rewrite expect_bind, <- (expect_const _ _ parent). apply (expect_eq _ _ parent). intros x Hx.
    rewrite expect_bind. erewrite expect_ext by (intros; apply expect_bind).
    rewrite uniform_offspring by now apply HP.
    cbn [expect fst snd all_bits map app sum fold_right]. unfold V.
    change (if replace_equal then update_replacing _ P ?y else _) with (offer replace_equal P y).
    rewrite !(proj2 (offer_absorbs 2 replace_equal P [_; _] HP eq_refl)).
    unfold front_covered in U. cbn [seq forallb] in U.
    destruct (takes ones P 0), (takes ones P 1), (takes ones P 2); try discriminate U; cbn; lra.
  Qed.

  (** What a run has spent, and what it still has to spend, add up to 19/3. *)
  Lemma spent_and_remaining t :
    mean_evaluations 2 A t + expect (run A (front_covered 2) t) (fun r => V (fst r)) = 19 / 3.
  Proof.
    unfold mean_evaluations. rewrite <- expect_plus, expect_run.
    rewrite (expect_eq _ _ (first_population_surely 2) _ (fun P => 1 + V P)).
    - cbv - [Rplus Rminus Rmult Rdiv IZR]. field.
    - intros P HP. cbn [fst]. rewrite (expect_loop_shift A _ _ kept t P 1 V HP). f_equal.
      apply Rle_antisym;
        [apply (loop_drift_above A _ _ kept) | apply (loop_drift_below A _ _ kept)];
        auto; intros; rewrite no_drift by easy; lra.
  Qed.

  Theorem two_bits_runtime : expected_runtime_is 2 A (19 / 3).
  Proof.
    pose proof (classic_progress 2 replace_equal Hn) as progress.
    assert (gap : forall t, 0 <= 19 / 3 - mean_evaluations 2 A t <= 7 * still_running 2 A t).
    { intros t. rewrite <- (spent_and_remaining t), Rplus_comm. unfold Rminus.
      rewrite Rplus_assoc, Rplus_opp_r, Rplus_0_r. unfold still_running, probability.
      rewrite <- expect_scale.
      split; [apply (expect_at_least _ _ (run_valid 2 A progress t))
             |apply (expect_le _ _ (run_valid 2 A progress t))];
        intros [P e] _; unfold V, front_covered; cbn [fst seq forallb A gsemo population];
        destruct (takes ones P 0), (takes ones P 1), (takes ones P 2); simpl; lra. }
    intros bound. split; [|intros H t; specialize (gap t); lra].
    intros H. apply Rnot_lt_le. intros below.
    destruct (run_ends 2 A progress ((19 / 3 - bound) / 7) ltac:(lra)) as [t close].
    specialize (close t (le_n t)). apply Rabs_def2 in close.
    specialize (gap t). specialize (H t). lra.
  Qed.
End TwoBits.
