(** * Exercise 3.9 (5 stars)

    If case (III) finds no way on, then P is a cycle that was full at the start, and that no other
    edge touches. None of its items can ever be the first to move, so there is no plan.

    Take a vertex v of P: it is finished and full. Nothing has arrived there, so the items that
    fill it were all there at the start, and there was no room for another edge out. Delivering
    the cycle would fill v again, so by the Vacancy Rule there is no room for another edge in.

    Prove these with [assert], and then the four fields of [is_full_cycle]:

    1. P leads from the pointer to itself: [case_three_yields_cycle].
    2. The source of each edge of P is a vertex, and is finished and full.
    3. Each item now at such a vertex started there: [rest_delivered] gives three cases, and
       [stuck_search_moved_nothing] settles the last.

    The field [cycle_is_full] needs [load_le]. For [cycle_is_sealed], suppose that x is not on P,
    and show that it is at v now: with [same_items] and 3 if it starts there, and with
    [same_items], [finished_holds_its_own], [load_deliver] and [deliver_out] if it ends there.
    Then x is neither unscanned, nor on P, nor delivered. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves Invariant.
From Reallocation Require Import Stuck.
Import ListNotations.
Open Scope Z_scope.

Lemma stuck_on_full_component (N : network) (Hinstance : is_instance N) (Hvacancy : vacancy_rule N)
    steps s :
  reached N steps s -> is_stuck N s -> is_full_cycle N (path s).
Proof.
  (* Write your proof here, and end it with Qed. *)
Admitted.
