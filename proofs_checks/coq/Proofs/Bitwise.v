(** * Flipping ℓ ~ Bin(n, p) uniform bits is flipping each bit with probability p *)

From Gsemo Require Import Spec Proofs.Sums Proofs.Binomial Proofs.Expectation.

Lemma expect_times_succ {A} count (body : Program A) g :
  expect (times (S count) body) g =
  expect body (fun a => expect (times count body) (fun rest => g (a :: rest))).
Proof.
  unfold times. cbn [seq for_each]. rewrite expect_bind. apply expect_ext. intros a.
  rewrite expect_bind, <- seq_shift. f_equal.
  induction (seq 0 count) as [|i others IH]; simpl; now rewrite ?IH.
Qed.

Lemma subsets_above n l : (n < l)%nat -> subsets n l = [].
Proof. intros H. apply length_zero_iff_nil, INR_eq. now rewrite count_subsets, pascal_above. Qed.

Lemma expect_coins p n : forall g,
  expect (times n (coin p)) g =
  sum (seq 0 (S n)) (fun l => p ^ l * (1 - p) ^ (n - l) * sum (subsets n l) g).
Proof.
  induction n as [|n IH]; intros g; [simpl; ring|].
  rewrite expect_times_succ. cbn [coin expect]. fold (coin p). rewrite !IH, <- !sum_scale.
  symmetry. erewrite sum_ext by (intros; rewrite sum_subsets; apply Rmult_plus_distr_l).
  rewrite sum_plus, Rplus_comm. f_equal.
  - rewrite sum_seq_first, Rmult_0_r, Rplus_0_l. apply sum_ext.
    intros l _. simpl. unfold Bits. ring.
  - rewrite sum_seq_last, subsets_above, Rmult_0_r, Rplus_0_r by lia. apply sum_ext.
    intros l ?%in_seq. rewrite Nat.sub_succ_l by lia. simpl. unfold Bits. ring.
Qed.

Theorem flip_is_bitwise x p g :
  expect (ell <- binomial (length x) p ;; flip x ell) g =
  expect (coins <- times (length x) (coin p) ;; Return (xor x coins)) g.
Proof.
  rewrite !expect_bind, expect_coins, expect_binomial. apply sum_ext. intros l ?%in_seq.
  cbn [flip subset bind expect]. unfold mass, average. rewrite count_subsets.
  pose proof (pascal_pos (length x) l ltac:(lia)). unfold Bits. field. lra.
Qed.
