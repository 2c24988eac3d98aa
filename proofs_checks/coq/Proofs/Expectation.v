(** * Rules for [surely], [expect] and [probability] *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Binomial.

(** ** What surely holds *)

Lemma surely_weaken {A} (p : Program A) (Q Q' : A -> Prop) :
  surely p Q -> (forall a, Q a -> Q' a) -> surely p Q'.
Proof. intros H W. induction p; simpl in *; intuition. Qed.

Lemma surely_and {A} (p : Program A) (Q Q' : A -> Prop) :
  surely p Q -> surely p Q' -> surely p (fun a => Q a /\ Q' a).
Proof. induction p; simpl in *; intuition. Qed.

Lemma surely_bind {A B} (p : Program A) (rest : A -> Program B) (Q : A -> Prop) (Q' : B -> Prop) :
  surely p Q -> (forall a, Q a -> surely (rest a) Q') -> surely (bind p rest) Q'.
Proof. intros H W. induction p; simpl in *; intuition. Qed.

Lemma surely_binomial n p : 0 <= p <= 1 -> surely (binomial n p) (fun l => (l <= n)%nat).
Proof. simpl. auto. Qed.

Lemma surely_for_each {A B} (items : list A) (body : A -> Program B) (Q : B -> Prop) :
  (forall a, In a items -> surely (body a) Q) ->
  surely (for_each items body) (fun bs => length bs = length items /\ forall b, In b bs -> Q b).
Proof.
  induction items as [|a items IH]; simpl; intros H; [easy|].
  eapply surely_bind; [auto|]. intros b Hb.
  eapply surely_bind; [auto|]. intros bs [? ?]. simpl. split; [congruence|]. intros ? [<-|?]; auto.
Qed.

Lemma surely_times {B} count (body : Program B) (Q : B -> Prop) :
  surely body Q ->
  surely (times count body) (fun bs => length bs = count /\ forall b, In b bs -> Q b).
Proof.
  intros H. eapply surely_weaken; [apply surely_for_each; eauto|]. now rewrite seq_length.
Qed.

(** ** Linearity *)

Lemma expect_bind {A B} (p : Program A) (rest : A -> Program B) g :
  expect (bind p rest) g = expect p (fun a => expect (rest a) g).
Proof.
  induction p as [|? ? IH|? ? IH|? ? ? IH|? ? ? IH]; cbn [expect bind];
    [easy | apply average_ext | | apply sum_ext | apply average_ext]; intros; now rewrite !IH.
Qed.

Lemma probability_bind {A B} (p : Program A) (rest : A -> Program B) event :
  probability (bind p rest) event = expect p (fun a => probability (rest a) event).
Proof. apply expect_bind. Qed.

Lemma expect_ext {A} (p : Program A) g h : (forall a, g a = h a) -> expect p g = expect p h.
Proof.
  intros E. induction p as [|? ? IH|? ? IH|? ? ? IH|? ? ? IH]; cbn [expect];
    [easy | apply average_ext | | apply sum_ext | apply average_ext]; intros; now rewrite !IH.
Qed.

Lemma expect_plus {A} (p : Program A) g h :
  expect p (fun a => g a + h a) = expect p g + expect p h.
Proof.
  induction p as [|? ? IH|? ? IH|? ? ? IH|? ? ? IH]; cbn [expect]; unfold average;
    rewrite <- ?Rdiv_plus_distr, <- ?sum_plus;
    [easy | f_equal; apply sum_ext | | apply sum_ext | f_equal; apply sum_ext];
    intros; rewrite !IH; ring.
Qed.

Lemma expect_scale {A} (p : Program A) c g : expect p (fun a => c * g a) = c * expect p g.
Proof.
  induction p as [|? ? IH|? ? IH|? ? ? IH|? ? ? IH]; cbn [expect]; unfold average, Rdiv;
    rewrite <- ?Rmult_assoc, <- ?sum_scale;
    [easy | f_equal; apply sum_ext | | apply sum_ext | f_equal; apply sum_ext];
    intros; rewrite !IH; ring.
Qed.

(** ** Programs whose questions make sense *)

Section Proper.
  Context {A : Type} (p : Program A) (Q : A -> Prop) (proper : surely p Q).

  Lemma expect_le g h : (forall a, Q a -> g a <= h a) -> expect p g <= expect p h.
  Proof.
    intros L. induction p as [|? ? IH|? ? IH|? ? ? IH|? ? ? IH]; cbn [expect surely] in *.
    - auto.
    - apply average_le. intros i ?%in_seq. apply IH, proper. lia.
    - destruct proper as [? H]. pose proof (IH _ (H true)). pose proof (IH _ (H false)). nra.
    - apply sum_le. intros l ?%in_seq. rewrite pascal_C by lia.
      apply Rmult_le_compat_l; [now apply mass_nonneg | apply IH, proper; lia].
    - apply average_le. intros s ?. now apply IH, proper.
  Qed.

  Lemma expect_eq g h : (forall a, Q a -> g a = h a) -> expect p g = expect p h.
  Proof. intros E. apply Rle_antisym; apply expect_le; intros a ->%E; lra. Qed.

  (** No probability leaks. *)
  Lemma expect_const c : expect p (fun _ => c) = c.
  Proof.
    induction p as [|? ? IH|? ? IH|n q ? IH|? ? ? IH]; cbn [expect surely] in *.
    - easy.
    - rewrite (average_ext _ _ (fun _ => c)) by (intros i ?%in_seq; apply IH, proper; lia).
      apply average_const. rewrite seq_length. now apply lt_0_INR.
    - rewrite !IH by apply proper. ring.
    - etransitivity; [|apply (binomial_const n q)]. apply sum_ext. intros l ?%in_seq.
      now rewrite IH by (apply proper; lia).
    - rewrite (average_ext _ _ (fun _ => c)) by (intros; now apply IH, proper).
      apply average_const. rewrite count_subsets. now apply pascal_pos.
  Qed.

  Lemma expect_affine u v g : expect p (fun a => u + v * g a) = u + v * expect p g.
  Proof. now rewrite expect_plus, expect_const, expect_scale. Qed.

  Lemma expect_at_least c g : (forall a, Q a -> c <= g a) -> c <= expect p g.
  Proof. intros H. rewrite <- (expect_const c). now apply expect_le. Qed.

  Lemma expect_at_most c g : (forall a, Q a -> g a <= c) -> expect p g <= c.
  Proof. intros H. rewrite <- (expect_const c). now apply expect_le. Qed.

  Lemma probability_range event : 0 <= probability p event <= 1.
  Proof.
    split; [apply expect_at_least | apply expect_at_most];
      intros a _; destruct (event a); simpl; lra.
  Qed.

  Lemma probability_le (event larger : A -> bool) :
    (forall a, Q a -> event a = true -> larger a = true) ->
    probability p event <= probability p larger.
  Proof.
    intros H. apply expect_le. intros a Ha. specialize (H a Ha).
    destruct (event a); [rewrite H by easy | destruct (larger a)]; simpl; lra.
  Qed.

  Lemma probability_not event : probability p (fun a => negb (event a)) = 1 - probability p event.
  Proof.
    unfold probability. rewrite (expect_ext _ _ (fun a => 1 + -1 * indicator (event a))).
    - rewrite expect_affine. lra.
    - intros a. destruct (event a); simpl; lra.
  Qed.

  (** g is at most u if the event occurs, and at most v if not. *)
  Lemma expect_by_cases (event : A -> bool) u v g :
    (forall a, Q a -> g a <= if event a then u else v) ->
    expect p g <= v + (u - v) * probability p event.
  Proof.
    intros H. unfold probability. rewrite <- expect_affine. apply expect_le. intros a Ha%H.
    destruct (event a); simpl; lra.
  Qed.

  (** g is nonnegative, and at least u if the event occurs. *)
  Lemma expect_on_event (event : A -> bool) u g :
    (forall a, Q a -> 0 <= g a) -> (forall a, Q a -> event a = true -> u <= g a) ->
    probability p event * u <= expect p g.
  Proof.
    intros H0 H1. unfold probability. rewrite Rmult_comm, <- expect_scale. apply expect_le.
    intros a Ha. specialize (H0 a Ha). specialize (H1 a Ha).
    destruct (event a); [specialize (H1 eq_refl)|]; simpl; lra.
  Qed.
End Proper.

(** An event of positive probability has an outcome. *)
Lemma some_outcome {A} (p : Program A) Q event :
  surely p Q -> 0 < probability p event -> ~ forall a, Q a -> event a = false.
Proof.
  intros H pos none. apply (Rlt_not_le _ _ pos), (expect_at_most _ _ H).
  intros a ->%none. simpl. lra.
Qed.

(** ** Independent repetitions *)

Lemma probability_some {A} (body : Program A) Q event count :
  surely body Q ->
  probability (times count body) (existsb event) = 1 - (1 - probability body event) ^ count.
Proof.
  intros H. unfold times. generalize O. induction count as [|count IH]; intros first.
  - unfold probability. simpl. lra.
  - cbn [seq for_each]. rewrite probability_bind.
    set (miss := (1 - probability body event) ^ count).
    rewrite (expect_ext _ _ (fun a => (1 - miss) + miss * indicator (event a))).
    + rewrite (expect_affine _ _ H). unfold miss, probability. simpl. ring.
    + intros a. unfold probability. rewrite expect_bind. simpl. destruct (event a); simpl.
      * erewrite expect_const by (apply surely_for_each; eauto). lra.
      * specialize (IH (S first)). fold miss in IH. unfold probability in IH. lra.
Qed.

Lemma probability_some_ge {A} (body : Program A) Q event count q :
  surely body Q -> q <= probability body event ->
  1 - (1 - q) ^ count <= probability (times count body) (existsb event).
Proof.
  intros H Hq. rewrite (probability_some _ _ _ _ H). pose proof (probability_range _ _ H event).
  apply Rplus_le_compat_l, Ropp_le_contravar, pow_incr. lra.
Qed.
