(** * Facts about lists that the standard library lacks *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting.
Import ListNotations.
Open Scope Z_scope.

Lemma in_snoc (x e : Z) front : In x (front ++ [e]) <-> In x front \/ x = e.
Proof. rewrite in_app_iff. cbn. intuition. Qed.

Lemma in_rotated (x : Z) front back : In x (back ++ front) <-> In x (front ++ back).
Proof. rewrite !in_app_iff. tauto. Qed.

Lemma in_without (x e : Z) l : In x (remove Z.eq_dec e l) <-> In x l /\ x <> e.
Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

Lemma NoDup_snoc (e : Z) front : NoDup (front ++ [e]) <-> ~ In e front /\ NoDup front.
Proof.
  rewrite <- NoDup_cons_iff. split; apply Permutation_NoDup; now rewrite Permutation_app_comm.
Qed.

(** Of two ends of one list, the longer holds the shorter. *)
Lemma longer_end (front back front' back' : list Z) :
  front ++ back = front' ++ back' -> len back <= len back' ->
  exists middle, front = front' ++ middle /\ back' = middle ++ back.
Proof.
  intros (middle & [[-> ->] | [-> ->]])%app_eq_app Hlen; [eauto |].
  destruct middle as [| e middle]; [exists []; now rewrite !app_nil_r |].
  rewrite len_app, len_cons in Hlen. pose proof (len_nonneg middle). lia.
Qed.

Lemma take_out (e : Z) l : NoDup l -> In e l -> Permutation l (e :: remove Z.eq_dec e l).
Proof.
  intros Hnodup (front & back & ->)%in_split. apply NoDup_remove_2 in Hnodup.
  rewrite remove_app, remove_cons, <- remove_app, notin_remove by exact Hnodup.
  symmetry. apply Permutation_middle.
Qed.

Lemma NoDup_halves (l l' : list Z) : NoDup (l ++ l') -> NoDup l /\ NoDup l'.
Proof.
  induction l as [| e l IH]; cbn; [auto using NoDup_nil |].
  rewrite !NoDup_cons_iff, in_app_iff. tauto.
Qed.
