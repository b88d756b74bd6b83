(** * Exercise 3.2 (2 stars)

    A cycle may be started at any of its edges: this is why case (III) may turn P.

    [walk N u edges v] says that the edges, end to end, lead from u to v. For a list [e :: back]
    it means [source N e = u /\ walk N (target N e) back v]; [cbn] unfolds that. You need:

      walk_app : walk N u (first ++ rest) w <-> exists v, walk N u first v /\ walk N v rest w

    Cut the given walk in two with [apply walk_app in H], and take it apart with [destruct].
    Then use [walk_app] on the goal, to join the halves the other way round. Where do they meet? *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements Counting.
From Reallocation Require Import Moves.
Import ListNotations.
Open Scope Z_scope.

Lemma rotate_cycle (N : network)
    v front e back :
  walk N v (front ++ e :: back) v -> walk N (source N e) ((e :: back) ++ front) (source N e).
Proof.
  rewrite !walk_app. cbn. intros (u & Hfront & <- & Hback). eauto.
Qed.
