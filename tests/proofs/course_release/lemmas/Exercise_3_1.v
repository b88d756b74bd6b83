(** * Exercise 3.1 (1 star)

    No warehouse ever overflows. In words: if the rules lead from the start to a state s, then in
    s every warehouse is within its capacity.

    The hard work is done in library/Invariant.v. It has a record [invariant] of seven facts
    about a state, and a proof that they hold in every state that is reached. You need:

      invariant_holds : forall N, is_instance N -> vacancy_rule N ->
                        forall steps s, reached N steps s -> invariant N s
      fits : forall N s, invariant N s -> within_capacity N (place s)

    Give the assumption a name with [intros]. Then work backwards from the goal with [apply].
    Coq cannot guess [steps] from the goal, so say it: [apply invariant_holds with steps].
    That leaves three goals, and you have each of them already. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves.
From Reallocation Require Import Invariant.
Import ListNotations.
Open Scope Z_scope.

Lemma capacity_never_exceeded (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s -> within_capacity N (place s).
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
