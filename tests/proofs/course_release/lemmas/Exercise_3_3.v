(** * Exercise 3.3 (2 stars)

    No edge is scanned twice: the list of the edges scanned so far has no duplicate.

    The scanned edges and the unscanned ones together are all the edges, in some order. All the
    edges have no duplicate, so neither has that list, nor its first half. You need:

      scanned_or_unscanned, in library/Invariant.v
      moving_edges_NoDup, in library/Moves.v
      NoDup_halves, in library/Lists.v

    Collect facts with [pose proof]. [rewrite] takes a [Permutation] as if it were an equation. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves.
From Reallocation Require Import Invariant.
Import ListNotations.
Open Scope Z_scope.

Lemma each_edge_scanned_once (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s -> NoDup (scans steps).
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
