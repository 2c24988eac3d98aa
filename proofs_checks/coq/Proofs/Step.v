(** * One iteration of the (1+(λ,λ)) GSEMO on OneMinMax

    Lemmas 1 and 2, put together for any parameters. *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Analysis Proofs.Binomial Proofs.Expectation.
From Gsemo Require Import Proofs.Strings Proofs.Population Proofs.Operators.
From Gsemo Require Import Proofs.Mutation Proofs.Crossover.

(** E[(1 − z^ℓ)(1 − (1 − c(1 − c)^(ℓ−1))^Λ)], where z = (1 − d/n)^Λ and Λ = count. *)
Definition step_bound (n : nat) (k c : R) (count d : nat) : R :=
  expect (binomial n (k / INR n)) (fun l =>
    (1 - ((1 - INR d / INR n) ^ count) ^ l) * (1 - (1 - c * (1 - c) ^ (l - 1)) ^ count)).

(** There is a mutant, and probabilities are probabilities. *)
Definition admissible (n : nat) (parameters : Parameters) : Prop :=
  1 <= lambda_of parameters /\ 0 <= k_of parameters <= INR n /\ 0 <= c_of parameters <= 1.

Lemma standard_admissible n lambda : 1 <= lambda <= INR n -> admissible n (standard lambda).
Proof. intros H. split; [|split]; simpl; try apply ratio_range; lra. Qed.

Lemma static_admissible n lambda k P :
  1 <= lambda -> 1 <= k <= INR n -> admissible n (static lambda k (1 / k) P).
Proof. intros. split; [|split]; simpl; try apply ratio_range; lra. Qed.

Section Step.
  Variables (n : nat) (parameters : Parameters) (P : Population).
  Hypotheses (Hn : (1 <= n)%nat) (ok : admissible n parameters) (V : valid n P).
  Let count := nearest_integer (lambda_of parameters).
  Let c := c_of parameters.

  Lemma rate_range : 0 <= k_of parameters / INR n <= 1.
  Proof. apply ratio_range; [now apply lt_0_INR | apply ok]. Qed.

  Lemma offspring_surely x ell mutants :
    length mutants = count /\ (forall y, In y mutants -> mutant_of x ell y) ->
    surely (crossover_phase one_min_max x mutants c count) (fun offspring =>
      length offspring = (2 * count)%nat /\
      forall y, In y offspring -> length y = length x /\ (distance x y <= ell)%nat).
  Proof.
    intros [number M]. pose proof (nearest_integer_pos _ (proj1 ok)).
    eapply surely_weaken; [apply crossover_phase_surely; [apply ok | | apply M]|].
    - intros ->. simpl in number. lia.
    - intros offspring [? origin]. split; [easy|]. intros y (w & [_ ?]%M & ? & ?)%origin. lia.
  Qed.

  (** The rest of the iteration, once the parent, ℓ and the mutants are known. *)
  Definition from_mutants x mutants :=
    offspring <- crossover_phase one_min_max x mutants c count ;;
    Return (fold_left (update one_min_max) offspring P, (length mutants + length offspring)%nat).
  Definition from_length x ell := bind (mutation_phase x ell count) (from_mutants x).
  Definition from_parent x := bind (binomial n (k_of parameters / INR n)) (from_length x).

  Lemma ll_iteration_stages : ll_iteration one_min_max n parameters P = bind (choose P) from_parent.
  Proof. reflexivity. Qed.

  Let outcome (r : Population * nat) := extends n P (fst r) /\ snd r = (3 * count)%nat.

  Lemma from_mutants_surely x ell mutants :
    length x = n -> length mutants = count /\ (forall y, In y mutants -> mutant_of x ell y) ->
    surely (from_mutants x mutants) outcome.
  Proof.
    intros L M. eapply surely_bind; [exact (offspring_surely _ _ _ M)|]. intros offspring [? H].
    split; [|simpl; lia]. eapply absorbs_extends, updates_absorb; [easy|]. intros y ?%H. lia.
  Qed.

  Lemma from_length_surely x ell :
    length x = n -> (ell <= n)%nat -> surely (from_length x ell) outcome.
  Proof.
    intros L H. eapply surely_bind; [apply mutation_phase_surely; lia|].
    intros mutants. now apply from_mutants_surely.
  Qed.

  Lemma from_parent_surely x : In x P -> surely (from_parent x) outcome.
  Proof.
    intros L%(valid_length _ _ _ V). eapply surely_bind; [apply surely_binomial, rate_range|].
    intros ell. now apply from_length_surely.
  Qed.

  (** No value is lost, and the iteration costs 3Λ evaluations. *)
  Theorem ll_iteration_surely :
    surely (ll_iteration one_min_max n parameters P)
      (fun r => extends n P (fst r) /\ snd r = (3 * count)%nat).
  Proof. eapply surely_bind; [apply choose_surely, V | exact from_parent_surely]. Qed.

  Variables (b : bool) (d : nat).
  Let found (r : Population * nat) := takes (score b) (fst r) (n - d + 1).

  Lemma from_length_finds x ell :
    length x = n -> (score b x + d = n)%nat -> (ell <= n)%nat ->
    (1 - ((1 - INR d / INR n) ^ count) ^ ell) * (1 - (1 - c * (1 - c) ^ (ell - 1)) ^ count)
    <= probability (from_length x ell) found.
  Proof.
    intros L Hd Hell. assert (Hc : 0 <= c <= 1) by apply ok.
    eapply Rle_trans.
    { apply Rmult_le_compat_r; [|rewrite <- pow_mult; now apply (mutation_success b x)].
      pose proof (pow_range (1 - c) (ell - 1) ltac:(lra)).
      pose proof (pow_range (1 - c * (1 - c) ^ (ell - 1)) count ltac:(nra)). lra. }
    unfold from_length. rewrite probability_bind.
    apply (expect_on_event _ _ (mutation_phase_surely x ell count ltac:(lia))); intros mutants M.
    - apply (probability_range _ _ (from_mutants_surely x ell mutants L M)).
    - intros good. eapply Rle_trans; [apply (crossover_success b c Hc x ell mutants); easy|].
      unfold from_mutants. rewrite probability_bind.
      apply (probability_le _ _ (offspring_surely _ _ _ M)). intros offspring [_ H].
      assert (forall y, In y offspring -> length y = n) by (intros y ?%H; lia).
      replace (1 + score b x)%nat with (n - d + 1)%nat by lia.
      eapply absorbs_takes; [|apply updates_absorb]; eauto.
  Qed.

  Theorem ll_iteration_finds :
    frontier n P b d ->
    step_bound n (k_of parameters) c count d / INR n
    <= probability (ll_iteration one_min_max n parameters P) found.
  Proof.
    intros F. pose proof (frontier_size _ _ _ _ V F).
    destruct F as (Hd & (x & Hx & ?)%takes_spec & _).
    rewrite ll_iteration_stages, probability_bind.
    eapply Rle_trans; [|apply (choose_member n P x); [easy | easy |]].
    - apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat, lt_0_INR|].
      unfold from_parent. rewrite probability_bind.
      apply (expect_le _ _ (surely_binomial n _ rate_range)). intros ell ?.
      apply from_length_finds; eauto using valid_length. lia.
    - intros y Hy. apply (probability_range _ _ (from_parent_surely y Hy)).
  Qed.

  Theorem ll_iteration_grows :
    frontier n P b d ->
    step_bound n (k_of parameters) c count d / INR n
    <= probability (ll_iteration one_min_max n parameters P) (fun r => length P <? length (fst r)).
  Proof.
    intros F. eapply Rle_trans; [now apply ll_iteration_finds|].
    apply (probability_le _ _ ll_iteration_surely). intros r [E _] new.
    apply Nat.ltb_lt, (extends_grows n P _ b (n - d + 1)); auto. apply F.
  Qed.
End Step.

Lemma ll_iteration_cost n parameters P :
  (1 <= n)%nat -> admissible n parameters -> valid n P ->
  expect (ll_iteration one_min_max n parameters P) (fun r => INR (snd r)) =
  3 * INR (nearest_integer (lambda_of parameters)).
Proof.
  intros Hn ok V. pose proof (ll_iteration_surely n parameters P Hn ok V) as H.
  rewrite <- (expect_const _ _ H). apply (expect_eq _ _ H). intros r [_ ->].
  rewrite mult_INR. simpl. ring.
Qed.
