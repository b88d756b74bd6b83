(** * Exercise 3.6 (3 stars)

    The move of case (II) is legal. This is the real reason why nothing overflows.

    P ends at the pointer, so its last edge e has the target w, where (II) has just seen a free
    place. And the item of an edge of P is still at its source.

      trail and path_waits are those two facts of the invariant
      walk_snoc and in_snoc take apart a list that ends in e
      can_deliver, in library/Moves.v, gives [can_move]

    [trail] is a [match] on the pointer: rewrite the pointer in it, and it simplifies. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves.
From Reallocation Require Import Invariant.
Import ListNotations.
Open Scope Z_scope.

Lemma case_two_is_legal (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    s w front e :
  invariant N s -> pointer s = Some w -> has_room N s w -> path s = front ++ [e] ->
  target N e = w /\ is_moving N e /\ place s e = source N e /\
  can_move N (place s) e (target N e).
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
