(** * Exercise 3.4 (2 stars)

    The algorithm takes linear time: scans, moves and rotated edges number at most 3m.

    Each edge has three coins. It pays one when it is scanned, one if it is rotated, and one when
    it is moved. So show that each of the three totals is at most m, which is [moving_count N].

      edges_accounted_for, in library/Rules.v, relates the totals
      unrotated_bounds, in library/Stuck.v, and len_nonneg say that the rest is not negative

    Collect enough facts with [pose proof], and [lia] does the sum. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Moves.
From Reallocation Require Export Lists Invariant Stuck.
From Reallocation Require Import Rules.
Import ListNotations.
Open Scope Z_scope.

Lemma at_most_3m_steps (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s ->
  len (scans steps) + len (moves_made N steps) + len (rotations steps) <= 3 * moving_count N.
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
