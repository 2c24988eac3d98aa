(** * The population on OneMinMax

    No string strictly dominates another, so the population holds one string for each value that
    it was offered. *)

From Coq Require Import Lia.
From Gsemo Require Import Spec Proofs.Strings.
Local Open Scope nat_scope.

Lemma takes_spec objective P j :
  takes objective P j = true <-> exists x, In x P /\ objective x = j.
Proof. unfold takes. rewrite existsb_exists. now setoid_rewrite Nat.eqb_eq. Qed.

Lemma takes_in objective P j : takes objective P j = true <-> In j (map objective P).
Proof. rewrite takes_spec, in_map_iff. firstorder. Qed.

Lemma takes_member objective P x : In x P -> takes objective P (objective x) = true.
Proof. intros. apply takes_spec. eauto. Qed.

Lemma takes_parent n P x d : In x P -> ones x + d = n -> takes ones P (n - d) = true.
Proof. intros. apply takes_spec. exists x. split; [easy | lia]. Qed.

Lemma valid_length n P x : valid n P -> In x P -> length x = n.
Proof. intros H. apply H. Qed.

Lemma valid_nonempty n P : valid n P -> 1 <= length P.
Proof. intros [? _]. destruct P; simpl; [easy | lia]. Qed.

Lemma valid_single x : valid (length x) [x].
Proof. repeat split; [easy | now intros ? [<-|[]] | repeat constructor; easy]. Qed.

(** ** The number of missing values *)

Definition missing (n : nat) (P : Population) : nat := S n - length P.

Lemma values_in_range n P : valid n P -> incl (map ones P) (seq 0 (S n)).
Proof.
  intros V j (x & <- & Hx%(valid_length _ _ _ V))%in_map_iff.
  pose proof (ones_zeros x). apply in_seq. lia.
Qed.

Lemma size_at_least P first count :
  (forall j, first <= j < first + count -> takes ones P j = true) -> count <= length P.
Proof.
  intros H. rewrite <- (map_length ones), <- (seq_length count first) at 1.
  apply NoDup_incl_length; [apply seq_NoDup|]. intros j ?%in_seq. now apply takes_in, H.
Qed.

Lemma front_covered_spec n P :
  front_covered n P = true <-> forall j, j <= n -> takes ones P j = true.
Proof.
  unfold front_covered. rewrite forallb_forall. setoid_rewrite in_seq.
  split; intros H j ?; apply H; lia.
Qed.

Lemma uncovered_size n P : valid n P -> front_covered n P = false <-> length P <= n.
Proof.
  intros V. rewrite <- not_true_iff_false, front_covered_spec. split; intros H.
  - apply Nat.nlt_ge. contradict H. intros j Hj. apply takes_in.
    apply (NoDup_length_incl (l' := seq 0 (S n)));
      [apply V | now rewrite seq_length, map_length | now apply values_in_range |].
    apply in_seq. lia.
  - intros all. enough (S n <= length P) by lia. apply (size_at_least P 0). intros. apply all. lia.
Qed.

Lemma missing_range n P : valid n P -> front_covered n P = false -> 1 <= missing n P <= n.
Proof.
  intros V ?%(uncovered_size _ _ V). pose proof (valid_nonempty _ _ V). unfold missing. lia.
Qed.

Lemma missing_le n P : valid n P -> missing n P <= n.
Proof. intros ?%valid_nonempty. unfold missing. lia. Qed.

(** ** Updates *)

(** P' is a population whose values are those of P and of the offered strings. *)
Definition absorbs (n : nat) (P : Population) (offered : list Bits) (P' : Population) : Prop :=
  valid n P' /\ forall j, takes ones P' j = takes ones P j || takes ones offered j.

Lemma dominates_same x y :
  length x = length y -> weakly_dominates one_min_max x y = (ones x =? ones y).
Proof.
  intros H. pose proof (ones_zeros x). pose proof (ones_zeros y). apply eq_true_iff_eq. simpl.
  rewrite !andb_true_iff, !Nat.leb_le, Nat.eqb_eq. lia.
Qed.

Lemma NoDup_map_filter {A B} (f : A -> B) keep l : NoDup (map f l) -> NoDup (map f (filter keep l)).
Proof.
  induction l as [|a l IH]; simpl; [easy|]. intros [new H]%NoDup_cons_iff.
  destruct (keep a); simpl; auto. constructor; auto.
  contradict new. revert new. apply incl_map, incl_filter.
Qed.

Section Update.
  Variables (n : nat) (P : Population) (y : Bits).
  Hypotheses (V : valid n P) (Hy : length y = n).
  Let others := filter (fun z => negb (weakly_dominates one_min_max y z)) P.

  Lemma member_dominates z : In z P ->
    weakly_dominates one_min_max z y = (ones z =? ones y) /\
    weakly_dominates one_min_max y z = (ones z =? ones y).
  Proof.
    intros ?%(valid_length _ _ _ V). rewrite !dominates_same by lia. auto using Nat.eqb_sym.
  Qed.

  Lemma in_others z : In z others <-> In z P /\ ones z <> ones y.
  Proof.
    unfold others. rewrite filter_In, <- Nat.eqb_neq, negb_true_iff.
    split; intros [Hz ?]; destruct (member_dominates z Hz); split; congruence.
  Qed.

  Lemma replacement_absorbs : absorbs n P [y] (others ++ [y]).
  Proof.
    repeat split.
    - now destruct others.
    - intros x [[? _]%in_others|[<-|[]]]%in_app_iff; [now apply V | easy].
    - rewrite map_app. apply (NoDup_Add (Add_app (ones y) _ [])). rewrite app_nil_r.
      split; [apply NoDup_map_filter, V|]. now intros (z & ? & [_ ?]%in_others)%in_map_iff.
    - intros j. unfold takes at 1. rewrite existsb_app. fold (takes ones others j). simpl.
      destruct (Nat.eqb_spec (ones y) j); [now rewrite !orb_true_r|]. f_equal.
      apply eq_true_iff_eq. rewrite !takes_spec. setoid_rewrite in_others.
      split; intros [z ?]; exists z; intuition congruence.
  Qed.

  Lemma update_absorbs : absorbs n P [y] (update one_min_max P y).
  Proof.
    unfold update. destruct (existsb _ P) eqn:E; [|exact replacement_absorbs].
    apply existsb_exists in E as (z & Hz & E). rewrite (proj1 (member_dominates z Hz)) in E.
    apply Nat.eqb_eq in E. split; [easy|]. intros j. simpl. rewrite <- E.
    destruct (Nat.eqb_spec (ones z) j) as [<-|];
      [now rewrite takes_member | now rewrite orb_false_r].
  Qed.

  Lemma update_replacing_absorbs : absorbs n P [y] (update_replacing one_min_max P y).
  Proof.
    unfold update_replacing. fold others.
    destruct (existsb _ others) eqn:E; [|exact replacement_absorbs].
    apply existsb_exists in E as (z & [Hz ?]%in_others & E).
    rewrite (proj1 (member_dominates z Hz)) in E. now apply Nat.eqb_eq in E.
  Qed.
End Update.

Lemma updates_absorb n offered : forall P,
  valid n P -> (forall y, In y offered -> length y = n) ->
  absorbs n P offered (fold_left (update one_min_max) offered P).
Proof.
  induction offered as [|y offered IH]; intros P V H.
  - split; [easy|]. intros. now rewrite orb_false_r.
  - destruct (update_absorbs n P y V) as [V' first]; [auto with datatypes|].
    destruct (IH _ V') as [? rest]; [auto with datatypes|]. split; [easy|]. intros j.
    cbn [fold_left]. rewrite rest, first. simpl. now rewrite orb_false_r, orb_assoc.
Qed.

(** ** Progress *)

(** P' is a population that has lost no value of P. *)
Definition extends (n : nat) (P P' : Population) : Prop :=
  valid n P' /\ forall j, takes ones P j = true -> takes ones P' j = true.

Lemma absorbs_extends n P offered P' : absorbs n P offered P' -> extends n P P'.
Proof. intros [V H]. split; [easy|]. intros j E. now rewrite H, E. Qed.

(** A value of one objective fixes that of the other. *)
Lemma takes_score b P P' n j :
  (forall x, In x P -> length x = n) -> valid n P' ->
  (forall i, takes ones P i = true -> takes ones P' i = true) ->
  takes (score b) P j = true -> takes (score b) P' j = true.
Proof.
  intros L V H (x & Hx & <-)%takes_spec.
  destruct (proj1 (takes_spec _ _ _) (H _ (takes_member ones P x Hx))) as (y & Hy & E).
  apply takes_spec. exists y. split; [easy|]. apply same_score; [|easy].
  now rewrite (L x), (valid_length n P' y).
Qed.

Lemma absorbs_takes n P offered P' b j :
  (forall y, In y offered -> length y = n) -> absorbs n P offered P' ->
  takes (score b) offered j = true -> takes (score b) P' j = true.
Proof.
  intros L [V H]. apply (takes_score b _ _ n); auto. intros i E. now rewrite H, E, orb_true_r.
Qed.

Lemma extends_size n P P' : valid n P -> extends n P P' -> length P <= length P'.
Proof.
  intros V [_ H]. rewrite <- !(map_length ones). apply NoDup_incl_length; [apply V|].
  intros j. rewrite <- !takes_in. apply H.
Qed.

Lemma extends_grows n P P' b j :
  valid n P -> extends n P P' -> takes (score b) P j = false -> takes (score b) P' j = true ->
  length P < length P'.
Proof.
  intros V [V' H] old new. apply Nat.nle_gt. intros L.
  rewrite (takes_score b P' P n j) in old; [easy | apply V' | easy | | easy].
  intros i. rewrite !takes_in. apply NoDup_length_incl; [apply V | now rewrite !map_length |].
  intros i'. rewrite <- !takes_in. apply H.
Qed.

(** ** An easy neighbour *)

(** As in the lemmas, a member is d short of n in objective b, and none is d − 1 short. *)
Definition frontier (n : nat) (P : Population) (b : bool) (d : nat) : Prop :=
  1 <= d <= n /\ takes (score b) P (n - d) = true /\ takes (score b) P (n - d + 1) = false.

Lemma frontier_size n P b d : valid n P -> frontier n P b d -> length P <= n.
Proof.
  intros V (Hd & _ & new). apply (uncovered_size _ _ V), not_true_iff_false.
  rewrite front_covered_spec. intros all.
  destruct (proj1 (takes_spec _ _ _) (all (if b then n - d + 1 else d - 1) ltac:(destruct b; lia)))
    as (x & Hx & E).
  pose proof (ones_zeros x). pose proof (valid_length _ _ _ V Hx).
  replace (n - d + 1) with (score b x) in new by (destruct b; simpl; lia).
  now rewrite takes_member in new.
Qed.

Lemma first_such (test : nat -> bool) count : forall first,
  let j := hd (first + count) (filter test (seq first count)) in
  j <= first + count /\ (j < first + count -> test j = true) /\
  forall i, first <= i < j -> test i = false.
Proof.
  induction count as [|count IH]; intros first; simpl; [repeat split; lia|].
  destruct (test first) eqn:E; simpl; [repeat split; auto; lia|].
  rewrite <- Nat.add_succ_comm. destruct (IH (S first)) as (? & ? & before). repeat split; auto.
  intros i ?. destruct (Nat.eq_dec first i) as [<-|]; [easy | apply before; lia].
Qed.

Lemma o_le n P objective : o n P objective <= n.
Proof. apply (first_such _ n 0). Qed.

Lemma o_frontier n P b : o n P (score b) < n -> frontier n P b (n - o n P (score b)).
Proof.
  intros H. split; [lia|]. replace (n - (n - _)) with (o n P (score b)) by lia.
  apply (first_such _ n 0), andb_true_iff in H. now rewrite negb_true_iff in H.
Qed.

(** From any member up to o_b(P), every value is taken. *)
Lemma below_o n P objective x j :
  In x P -> objective x <= j -> j <= o n P objective -> takes objective P j = true.
Proof.
  intros Hx. induction 1 as [|j _ IH]; intros H; [now apply takes_member|].
  assert (no_gap : takes objective P j && negb (takes objective P (j + 1)) = false).
  { apply (first_such (fun j => takes objective P j && negb (takes objective P (j + 1))) n 0).
    split; [lia | exact H]. }
  rewrite IH, Nat.add_1_r in no_gap by lia. now apply negb_false_iff.
Qed.

(** The missing values lie above o₁(P) in ones, or above o₂(P) in zeros. *)
Lemma missing_o n P : valid n P -> missing n P <= (n - o n P ones) + (n - o n P zeros).
Proof.
  intros V. pose proof (o_le n P ones). pose proof (o_le n P zeros).
  enough (S (o n P ones) - (n - o n P zeros) <= length P) by (unfold missing; lia).
  apply (size_at_least P (n - o n P zeros)). intros j Hj.
  assert (exists x, In x P) as [x Hx] by (destruct V, P; [easy | eexists; now left]).
  pose proof (ones_zeros x). pose proof (valid_length _ _ _ V Hx).
  destruct (le_lt_dec (ones x) j); [apply (below_o n P ones x); auto; lia|].
  assert (takes zeros P (n - j) = true) as (y & Hy & ?)%takes_spec
    by (apply (below_o n P zeros x); auto; lia).
  pose proof (ones_zeros y). pose proof (valid_length _ _ _ V Hy).
  apply takes_spec. exists y. split; [easy | lia].
Qed.

Lemma easiest_frontier n P :
  valid n P -> front_covered n P = false ->
  let d := n - fold_right Nat.min n (map (o n P) one_min_max) in
  exists b, frontier n P b d /\ missing n P <= 2 * d.
Proof.
  intros V U. pose proof (missing_o n P V). pose proof (missing_range n P V U).
  cbn [fold_right map one_min_max]. set (least := Nat.min _ _).
  assert (exists b, least = o n P (score b)) as [b E].
  { pose proof (o_le n P zeros).
    destruct (le_lt_dec (o n P ones) (o n P zeros)); [exists true | exists false]; simpl; lia. }
  exists b. split; [|lia]. rewrite E. apply o_frontier. lia.
Qed.

(** If m values are missing, some member has a missing neighbour with d ≥ m/2. *)
Lemma easy_frontier n P :
  valid n P -> front_covered n P = false -> exists b d, frontier n P b d /\ missing n P <= 2 * d.
Proof. intros V U. destruct (easiest_frontier n P V U) as [b ?]. eauto. Qed.
