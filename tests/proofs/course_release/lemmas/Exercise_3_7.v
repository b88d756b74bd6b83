(** * Exercise 3.7 (3 stars)

    A search that has moved an item is never stuck. Read backwards: if a search is stuck, no item
    has arrived at a vertex of P.

    A move leaves a free place behind, and from then on the search carries one with it: at the
    pointer, or at the source of an edge of P that has not been rotated. Read [carries_room],
    [nothing_moved], [phases] and [is_stuck] in library/Stuck.v.

    [phases_hold] gives you three cases. In two there is a free place on the walk, which
    contradicts being stuck. The third is the goal. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves Invariant.
From Reallocation Require Import Stuck.
Import ListNotations.
Open Scope Z_scope.

Lemma stuck_search_moved_nothing (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s -> is_stuck N s ->
  forall e x, In e (path s) -> is_moving N x -> place s x = target N x -> target N x <> source N e.
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
