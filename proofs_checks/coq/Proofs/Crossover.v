(** * The crossover phase (Lemma 2) *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Expectation.
From Gsemo Require Import Proofs.Strings Proofs.Operators Proofs.Mutation.

Section Crossover.
  Variables (b : bool) (c : R).
  Hypothesis Hc : 0 <= c <= 1.

  Lemma cross_nonneg x w event :
    length w = length x -> 0 <= expect (cross x w c) (fun y => indicator (event y)).
  Proof. intros L. apply (probability_range _ _ (cross_surely c Hc x w L)). Qed.

  (** A first bit that is the same on both sides of a comparison of scores drops out. *)
  Lemma same_first_bit (p : Program Bits) a x gain :
    expect p (fun y => indicator (score b (a :: y) =? gain + score b (a :: x))) =
    expect p (fun y => indicator (score b y =? gain + score b x)).
  Proof.
    apply expect_ext. intros y. rewrite !score_cons.
    destruct (Bool.eqb a b); now rewrite ?Nat.add_succ_r.
  Qed.

  (** The offspring may take no bit from the winner. *)
  Lemma cross_keeps : forall x w, length w = length x ->
    (1 - c) ^ distance x w
    <= expect (cross x w c) (fun y => indicator (score b y =? 0 + score b x)).
  Proof.
    apply pair_induction; [destruct b; cbn; lra|]. intros a x a' w L IH.
    rewrite expect_cross_cons, distance_cons, same_first_bit.
    destruct (Bool.eqb_spec a a') as [<-|_]; [rewrite same_first_bit; lra|].
    pose proof (cross_nonneg x w (fun y => score b (a' :: y) =? 0 + score b (a :: x)) L).
    rewrite <- tech_pow_Rmult. cbv beta in *. nra.
  Qed.

  (** It may take one good bit from the winner, and none of the others. *)
  Lemma cross_gains : forall x w, length w = length x ->
    (score b x < score b w + distance x w)%nat ->
    c * (1 - c) ^ (distance x w - 1)
    <= expect (cross x w c) (fun y => indicator (score b y =? 1 + score b x)).
  Proof.
    refine (pair_induction _ _ _); [cbn; lia|]. intros a x a' w L IH.
    rewrite expect_cross_cons, distance_cons, same_first_bit.
    destruct (Bool.eqb_spec a a') as [<-|differ].
    { rewrite same_first_bit, !score_cons. intros H.
      lapply IH; [lra | destruct (Bool.eqb a b); lia]. }
    rewrite Nat.sub_succ, Nat.sub_0_r. intros H.
    assert (a' = b /\ Bool.eqb a b = false \/ a = b /\ Bool.eqb a' b = false) as [[-> E]|[-> E]]
      by (destruct a, a', b; tauto).
    - rewrite (expect_ext _ _ (fun y => indicator (score b y =? 0 + score b x)))
        by (intros; now rewrite !score_cons, E, eqb_reflx).
      pose proof (cross_keeps x w L).
      pose proof (cross_nonneg x w (fun y => score b y =? 1 + score b x) L). cbv beta in *. nra.
    - rewrite !score_cons, E, eqb_reflx in H. specialize (IH ltac:(lia)).
      pose proof (score_distance b x w L).
      replace (distance x w) with (S (distance x w - 1)) by lia. rewrite <- tech_pow_Rmult.
      pose proof (cross_nonneg x w (fun y => score b (a' :: y) =? 1 + score b (b :: x)) L).
      cbv beta in *. nra.
  Qed.

  Lemma brood_gains x ell w count :
    mutant_of x ell w -> promising b x ell w = true ->
    1 - (1 - c * (1 - c) ^ (ell - 1)) ^ count
    <= probability (times count (cross x w c)) (fun brood => takes (score b) brood (1 + score b x)).
  Proof.
    intros [L <-] ?%Nat.ltb_lt.
    eapply probability_some_ge; [now apply cross_surely | now apply cross_gains].
  Qed.

  Lemma expect_crossover_phase x mutants count g :
    expect (crossover_phase one_min_max x mutants c count) g =
    expect (best mutants ones) (fun w1 => expect (best mutants zeros) (fun w2 =>
      expect (times count (cross x w1 c)) (fun brood1 =>
      expect (times count (cross x w2 c)) (fun brood2 => g (brood1 ++ brood2))))).
  Proof.
    unfold crossover_phase, one_min_max.
    do 4 (cbn [for_each bind expect]; rewrite !expect_bind; apply expect_ext; intros ?).
    simpl. now rewrite app_nil_r.
  Qed.

  (** If any mutant is promising, so is the winner in that objective. *)
  Lemma crossover_success x ell mutants count :
    (forall y, In y mutants -> mutant_of x ell y) -> existsb (promising b x ell) mutants = true ->
    1 - (1 - c * (1 - c) ^ (ell - 1)) ^ count
    <= probability (crossover_phase one_min_max x mutants c count)
         (fun offspring => takes (score b) offspring (1 + score b x)).
  Proof.
    intros M (y & Hy & good%Nat.ltb_lt)%existsb_exists.
    assert (some : mutants <> []) by now intros ->.
    assert (brood := fun w Hw => surely_times count _ _ (cross_surely c Hc x w (proj1 (M w Hw)))).
    assert (gains := fun w Hw => brood_gains x ell w count (M w Hw)).
    unfold probability, promising in *. rewrite expect_crossover_phase.
    apply (expect_at_least _ _ (best_surely _ _ some)). intros w1 [In1 best1].
    apply (expect_at_least _ _ (best_surely _ _ some)). intros w2 [In2 best2].
    specialize (best1 y Hy). specialize (best2 y Hy).
    unfold takes in *. destruct b; cbn [score] in *.
    - eapply Rle_trans; [apply (gains w1 In1), Nat.ltb_lt; lia|].
      apply (expect_le _ _ (brood w1 In1)). intros brood1 _.
      apply (expect_at_least _ _ (brood w2 In2)). intros brood2 _.
      rewrite existsb_app. destruct (existsb _ brood1), (existsb _ brood2); simpl; lra.
    - apply (expect_at_least _ _ (brood w1 In1)). intros brood1 _.
      eapply Rle_trans; [apply (gains w2 In2), Nat.ltb_lt; lia|].
      apply (expect_le _ _ (brood w2 In2)). intros brood2 _.
      rewrite existsb_app. destruct (existsb _ brood1), (existsb _ brood2); simpl; lra.
  Qed.
End Crossover.
