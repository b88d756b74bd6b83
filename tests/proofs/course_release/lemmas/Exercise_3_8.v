(** * Exercise 3.8 (4 stars)

    When case (III) applies, P is a cycle. This is the heart of the algorithm.

    By [trail], P leads from some v to the pointer w. Suppose that v is not w, and imagine every
    item of P delivered. P enters w once more often than it leaves, so w gains an item, and it
    was full. But w is finished, so every item then in it is one that must end there. That is
    more than the Vacancy Rule allows.

      deliver, in library/Moves.v, is the imagined placement
      load_deliver counts the items at a vertex in it
      finished_holds_its_own, in library/Invariant.v, says that those at w are bound for w
      load_le turns that into a comparison with [load N (target N) w]

    [Z.b2z (v =? w)] is 1 or 0: use [destruct (Z.eqb_spec v w)], [Z.eqb_refl] and [cbn [Z.b2z]].
    Unfold [has_room] and [free_space], and [lia] finds the contradiction. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves.
From Reallocation Require Import Invariant.
Import ListNotations.
Open Scope Z_scope.

Lemma case_three_yields_cycle (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    s w :
  invariant N s -> pointer s = Some w -> finished_and_full N s w -> walk N w (path s) w.
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
