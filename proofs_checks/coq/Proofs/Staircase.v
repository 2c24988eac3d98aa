(** * A run can hold exactly the values 0, …, j

    It starts at 0ⁿ, and gains one value in each iteration by flipping one bit. So the populations
    of the counterexample to Lemma 3 occur in real runs. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Drift Proofs.Strings Proofs.Population Proofs.Operators.
From Gsemo Require Import Proofs.Step Proofs.Levels Proofs.Static Proofs.Bitwise.

Lemma holds_up_to_spec j P : holds_up_to j P = true <-> forall i, takes ones P i = (i <=? j).
Proof.
  unfold holds_up_to. rewrite andb_true_iff, front_covered_spec, forallb_forall. split.
  - intros [low high] i. destruct (Nat.leb_spec i j); [auto|]. apply not_true_iff_false.
    intros (x & ?%high%Nat.leb_le & ?)%takes_spec. lia.
  - intros H. split; intros;
      [now rewrite H; apply Nat.leb_le | now rewrite <- H; apply takes_member].
Qed.

Lemma holds_up_to_frontier n j P :
  (j < n)%nat -> holds_up_to j P = true -> frontier n P true (n - j).
Proof.
  intros Hj H. rewrite holds_up_to_spec in H. unfold frontier. cbn [score].
  rewrite !H, Nat.leb_le, Nat.leb_gt. lia.
Qed.

Lemma all_zeros_probability n : probability (uniform_bits n) (fun x => ones x =? 0) = (1 / 2) ^ n.
Proof.
  unfold probability, uniform_bits, Bits. induction n as [|n IH]; [easy|].
  rewrite expect_times_succ, <- tech_pow_Rmult, <- IH. set (rest := times n _).
  transitivity
    ((expect rest (fun x => indicator (ones x =? 0)) + (expect rest (fun _ => 0) + 0)) / (1 + 1));
    [reflexivity|].
  rewrite (expect_const rest _ (uniform_bits_surely n)). lra.
Qed.

Section Staircase.
  Variable n : nat.
  Hypothesis Hn : (3 <= n)%nat.
  Let rule := static 2 2 (1 / 2).
  Let A := ll_gsemo one_min_max n rule.

  Let Hreal : 3 <= INR n.
  Proof. apply le_INR in Hn. simpl in Hn. lra. Qed.

  Let Hn1 : (1 <= n)%nat.
  Proof. lia. Qed.

  Let ok P : admissible n (rule P).
  Proof. apply static_admissible; lra. Qed.

  Let kept := still_holds n A _ (static_invariant n 2 2 ltac:(lra) ltac:(lra)).

  (** One flipped bit reaches at most the next value. *)
  Lemma one_bit_climbs j P x :
    valid n P -> holds_up_to j P = true -> In x P -> ones x = j ->
    surely (from_length (rule P) P x 1) (fun r =>
      takes ones (fst r) (S j) = true -> holds_up_to (S j) (fst r) = true).
  Proof.
    intros V H L%(valid_length _ _ _ V) Hx. rewrite holds_up_to_spec in H.
    eapply surely_bind; [apply mutation_phase_surely; lia|]. intros mutants M.
    eapply surely_bind; [apply (offspring_surely n _ Hn1 (ok P) _ _ _ M)|].
    intros offspring [_ near] new. apply holds_up_to_spec. intros i. cbn [fst] in *.
    destruct (Nat.eq_dec i (S j)) as [->|]; [now rewrite Nat.leb_refl|].
    rewrite (proj2 (updates_absorb n offspring P V ltac:(intros y ?%near; lia))), H.
    apply eq_true_iff_eq. rewrite orb_true_iff, !Nat.leb_le, takes_spec. split; [|lia].
    intros [?|(y & [Ly ?]%near & ?)]; [lia|].
    pose proof (score_distance true x y Ly). simpl in *. lia.
  Qed.

  Lemma climbs j : (j < n)%nat ->
    exists chance, 0 < chance /\ forall P, valid n P -> holds_up_to j P = true ->
      chance <= probability (iteration A P) (fun r => holds_up_to (S j) (fst r)).
  Proof.
    intros Hj. set (count := nearest_integer 2). set (q := INR (n - j) / INR n).
    set (bit := (1 - ((1 - q) ^ count) ^ 1) * (1 - (1 - 1 / 2 * (1 - 1 / 2) ^ (1 - 1)) ^ count)).
    assert (rate : 0 < 2 / INR n < 1).
    { assert (0 < / INR n < / 2)
        by (split; [apply Rinv_0_lt_compat | apply Rinv_lt_contravar]; lra). lra. }
    exists (mass n (2 / INR n) 1 * bit / INR n). split.
    { assert (0 < q <= 1)
        by (split; [apply Rdiv_lt_0_compat | apply div_le]; rewrite ?Rmult_1_l;
            lra || apply lt_0_INR || apply le_INR; lia).
      assert (count = 2%nat) as E by apply (nearest_integer_INR 2).
      apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat|lra].
      - rewrite mass_1. apply Rmult_lt_0_compat; [nra | apply pow_lt; lra].
      - unfold bit. rewrite E. simpl. nra. }
    intros P V H. pose proof (holds_up_to_frontier n j P Hj H) as F.
    assert (exists x, In x P /\ ones x = n - (n - j))%nat as (x & Hx & E) by apply takes_spec, F.
    pose proof (valid_length _ _ _ V Hx) as L.
    cbn [A ll_gsemo iteration]. rewrite ll_iteration_stages, probability_bind.
    eapply Rle_trans; [|apply (choose_member n P x Hx (frontier_size _ _ _ _ V F))].
    2: { intros y Hy. eapply probability_range, from_parent_surely; eauto. }
    apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra|].
    unfold from_parent. rewrite probability_bind.
    eapply Rle_trans; [|apply (binomial_term n (2 / INR n) _ 1); [lra | | easy]].
    2: { intros l Hl. eapply probability_range, from_length_surely; eauto. }
    apply Rmult_le_compat_l; [apply mass_nonneg; lra|].
    eapply Rle_trans; [apply (from_length_finds n _ P Hn1 (ok P) V true (n - j) x 1); simpl; lia|].
    apply (probability_le _ _ (one_bit_climbs j P x V H Hx ltac:(lia))).
    replace (n - (n - j) + 1)%nat with (S j) by lia. auto.
  Qed.

  Lemma climbs_often t : forall j, (t + j < n)%nat ->
    exists chance, 0 < chance /\ forall P, valid n P -> holds_up_to j P = true ->
      chance <= probability (loop A (front_covered n) t P) (fun r => holds_up_to (t + j) (fst r)).
  Proof.
    induction t as [|t IH]; intros j Hj.
    { exists 1. split; [lra|]. intros P _ H. unfold probability. simpl. rewrite H. simpl. lra. }
    destruct (climbs j) as (first & ? & step); [lia|].
    destruct (IH (S j)) as (later & ? & rest); [lia|].
    exists (first * later). split; [nra|]. intros P V HP.
    assert (U : front_covered n P = false).
    { apply uncovered_size, (frontier_size n P true (n - j)), holds_up_to_frontier; auto. lia. }
    eapply Rle_trans; [apply Rmult_le_compat_r; [lra | now apply (step P)]|].
    unfold probability at 2. rewrite expect_loop, Nat.add_succ_comm by easy. cbn [fst].
    apply (expect_on_event _ _ (kept P V U)); intros r Hr; [|now apply rest].
    apply (probability_range _ _ (loop_invariant A _ _ kept t _ Hr)).
  Qed.

  Theorem staircase_occurs j : (j < n)%nat ->
    0 < probability (run A (front_covered n) j) (fun r => holds_up_to j (fst r)).
  Proof.
    intros Hj. destruct (climbs_often j 0) as (chance & ? & H0); [lia|]. rewrite Nat.add_0_r in H0.
    apply Rlt_le_trans with (probability (uniform_bits n) (fun x => ones x =? 0) * chance).
    { rewrite all_zeros_probability. apply Rmult_lt_0_compat; [apply pow_lt|]; lra. }
    unfold probability at 2. rewrite expect_run. cbn [A ll_gsemo start fst].
    unfold first_population. rewrite expect_bind.
    apply (expect_on_event _ _ (uniform_bits_surely n)); intros x L;
      pose proof (valid_single x) as V; rewrite L in V.
    - apply (probability_range _ _ (loop_invariant A _ _ kept j _ V)).
    - intros E%Nat.eqb_eq. apply (H0 _ V). unfold holds_up_to. cbn. fold (ones x). now rewrite E.
  Qed.
End Staircase.
