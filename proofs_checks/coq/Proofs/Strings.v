(** * Bit strings

    The two objectives of OneMinMax are treated at once: [score b] counts the bits equal to b. *)

From Coq Require Import Lia.
From Gsemo Require Import Spec.
Local Open Scope nat_scope.

Definition score (b : bool) : Bits -> nat := if b then ones else zeros.

Lemma score_cons b a x : score b (a :: x) = if Bool.eqb a b then S (score b x) else score b x.
Proof. now destruct a, b. Qed.

Lemma ones_cons a x : ones (a :: x) = if a then S (ones x) else ones x.
Proof. now destruct a. Qed.

Lemma ones_zeros x : ones x + zeros x = length x.
Proof. unfold ones, zeros. induction x as [|[] x IH]; simpl; lia. Qed.

Lemma same_score b x y : length x = length y -> score b x = score b y <-> ones x = ones y.
Proof. pose proof (ones_zeros x). pose proof (ones_zeros y). destruct b; simpl; lia. Qed.

Lemma xor_cons a x b s : xor (a :: x) (b :: s) = xorb a b :: xor x s.
Proof. reflexivity. Qed.

Lemma distance_cons a x b y :
  distance (a :: x) (b :: y) = if Bool.eqb a b then distance x y else S (distance x y).
Proof. now destruct a, b. Qed.

(** Induction over two strings of the same length. *)
Lemma pair_induction (Q : Bits -> Bits -> Prop) :
  Q [] [] -> (forall a x b y, length y = length x -> Q x y -> Q (a :: x) (b :: y)) ->
  forall x y, length y = length x -> Q x y.
Proof. intros base step. induction x; intros [|b y] [=]; auto. Qed.

Lemma xor_length x s : length s = length x -> length (xor x s) = length x.
Proof. intros H. unfold xor. rewrite map_length, combine_length. lia. Qed.

Lemma distance_xor : forall x s, length s = length x -> distance x (xor x s) = ones s.
Proof.
  apply pair_induction; [easy|]. intros a x b s _ IH.
  rewrite xor_cons, distance_cons, ones_cons, IH. now destruct a, b.
Qed.

(** Each bit that differs changes the score by 1. *)
Lemma score_distance b : forall x y, length y = length x ->
  score b x <= score b y + distance x y /\ score b y <= score b x + distance x y.
Proof.
  refine (pair_induction _ _ _); [lia|]. intros a x a' y _ IH.
  rewrite distance_cons, !score_cons. destruct a, a', b; cbn [Bool.eqb]; lia.
Qed.

Lemma score_parity b : forall x y, length y = length x ->
  exists gained, score b y + distance x y = score b x + 2 * gained.
Proof.
  refine (pair_induction _ _ _); [exists 0; now destruct b|]. intros a x a' y _ [gained IH].
  exists (if Bool.eqb a' b && negb (Bool.eqb a b) then S gained else gained).
  rewrite distance_cons, !score_cons. destruct a, a', b; cbn [Bool.eqb andb negb]; lia.
Qed.
