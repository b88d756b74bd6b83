(** * Exercise 3.5 (2 stars)

    A run that ends has made a plan: its moves are legal, and they deliver every item.

    [unfold is_plan] shows three things to prove. These two lemmas say nearly the same, and each
    has an equation with which to [rewrite] the goal:

      moves_are_legal, in library/Invariant.v
      final_state_is_delivered, in library/Rules.v *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Moves.
From Reallocation Require Export Lists Invariant Stuck.
From Reallocation Require Import Rules.
Import ListNotations.
Open Scope Z_scope.

Lemma plan_is_complete (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s -> is_final s -> within_limit N (moving_count N) ->
  is_plan N (moves_made N steps).
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
