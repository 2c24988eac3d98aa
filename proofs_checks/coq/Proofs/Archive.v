(** * The archive, for any objectives *)

From Gsemo Require Import Spec.

Section Archive.
  Variable f : Objectives.
  Local Notation "x ⪰ y" := (weakly_dominates f x y = true) (at level 70).

  Lemma dominates_refl x : x ⪰ x.
  Proof. apply forallb_forall. intros. apply Nat.leb_refl. Qed.

  Lemma dominates_trans x y z : x ⪰ y -> y ⪰ z -> x ⪰ z.
  Proof.
    unfold weakly_dominates. rewrite !forallb_forall. setoid_rewrite Nat.leb_le.
    eauto using Nat.le_trans.
  Qed.

  (** P is an antichain of offered strings, and weakly dominates all that was offered. *)
  Definition archive_of (offered : list Bits) (P : Population) : Prop :=
    NoDup P /\ (forall x y, In x P -> In y P -> x ⪰ y -> x = y) /\ incl P offered /\
    forall y, In y offered -> exists x, In x P /\ x ⪰ y.

  Section Offer.
    Variables (offered P : list Bits) (y : Bits).
    Hypothesis H : archive_of offered P.
    Let survivors := filter (fun z => negb (weakly_dominates f y z)) P.

    Lemma in_survivors z : In z survivors <-> In z P /\ ~ y ⪰ z.
    Proof. unfold survivors. now rewrite filter_In, negb_true_iff, not_true_iff_false. Qed.

    Lemma accepted :
      (forall z, In z survivors -> ~ z ⪰ y) -> archive_of (offered ++ [y]) (survivors ++ [y]).
    Proof.
      destruct H as (distinct & antichain & within & covers). intros free. repeat split.
      - apply (NoDup_Add (Add_app y _ [])). rewrite app_nil_r. split; [now apply NoDup_filter|].
        intros Hy. apply (free y Hy), dominates_refl.
      - intros u v [Hu|[<-|[]]]%in_app_iff [Hv%in_survivors|[<-|[]]]%in_app_iff D; try easy.
        + apply in_survivors in Hu. now apply antichain.
        + now destruct (free u).
      - apply incl_app_app; [|easy]. now intros z [?%within _]%in_survivors.
      - assert (In y (survivors ++ [y])) by auto with datatypes.
        intros v [(z & Hz & D)%covers|[<-|[]]]%in_app_iff; [|eauto using dominates_refl].
        destruct (weakly_dominates f y z) eqn:E; [eauto using dominates_trans|].
        exists z. split; [|easy]. apply in_or_app. left. apply in_survivors. now rewrite E.
    Qed.

    Lemma rejected z : In z P -> z ⪰ y -> archive_of (offered ++ [y]) P.
    Proof.
      destruct H as (? & ? & ? & covers). intros. repeat split; auto using incl_appl.
      intros v [?%covers|[<-|[]]]%in_app_iff; eauto.
    Qed.

    Lemma none_dominates Q :
      existsb (fun z => weakly_dominates f z y) Q = false -> forall z, In z Q -> ~ z ⪰ y.
    Proof. rewrite <- not_true_iff_false, existsb_exists. eauto. Qed.

    Lemma update_archive : archive_of (offered ++ [y]) (update f P y).
    Proof.
      unfold update. destruct (existsb _ P) eqn:E.
      - apply existsb_exists in E as (z & ? & ?). now apply (rejected z).
      - apply accepted. intros z [? _]%in_survivors. now apply (none_dominates P).
    Qed.

    Lemma update_replacing_archive : archive_of (offered ++ [y]) (update_replacing f P y).
    Proof.
      unfold update_replacing. fold survivors. destruct (existsb _ survivors) eqn:E.
      2: now apply accepted, none_dominates.
      (* A survivor beats y, so y has removed nothing: what it removes, that survivor would beat. *)
      apply existsb_exists in E as (z & [Hz above]%in_survivors & D).
      enough (survivors = P) as -> by now apply (rejected z).
      assert (all : forall v, In v P -> weakly_dominates f y v = false).
      { intros v Hv. apply not_true_iff_false. intros Dv. destruct H as (_ & antichain & _).
        rewrite (antichain z v) in above; eauto using dominates_trans. }
      subst survivors. clear - all. induction P as [|v rest IH]; simpl; [easy|].
      rewrite all, IH; auto with datatypes.
    Qed.
  End Offer.

  Theorem archive_after offer x offers :
    offer = update f \/ offer = update_replacing f ->
    archive_of (x :: offers) (fold_left offer offers [x]).
  Proof.
    intros which. induction offers as [|y offers IH] using rev_ind.
    - repeat split; [repeat constructor; easy | now intros ? ? [<-|[]] [<-|[]] | easy |].
      eauto using dominates_refl.
    - rewrite fold_left_app, app_comm_cons. cbn [fold_left].
      destruct which as [-> | ->]; [now apply update_archive | now apply update_replacing_archive].
  Qed.

  (** No offered string strictly dominates a member. *)
  Theorem archive_maximal offered P x y :
    archive_of offered P -> In x P -> In y offered -> y ⪰ x -> x ⪰ y.
  Proof.
    intros (_ & antichain & _ & covers) Hx (z & Hz & D)%covers ?.
    rewrite <- (antichain z x); eauto using dominates_trans.
  Qed.
End Archive.
