(** * Theorem 1 (ii): whether a plan exists is decided in linear time

    [Vacancy] and [Kernel] are printed from the installed vacancy.py and kernel.py. As
    in Statements.v, [Some _] means that no index was out of range, and that no loop went round
    more than [fuel] times. This file holds no proof. *)

From Coq Require Import ZArith Bool.
From Reallocation Require Import Python Statements.
From Reallocation Require Vacancy Kernel.
Open Scope Z_scope.

Section Network.
Variable N : network.

Definition capacities := {| Python.len := vertex_count N; cell := capacity N |}.
Definition sources := {| Python.len := edge_count N; cell := source N |}.
Definition targets := {| Python.len := edge_count N; cell := target N |}.

(** [can_hold(Warehouses(capacity, filled), target)] *)
Definition fits_at_the_end (fuel : nat) : option bool :=
  match Vacancy.new capacities filled with
  | Some empty => option_map snd (Vacancy.can_hold_ fuel empty targets)
  | None => None
  end.

(** [run(Kernel(capacity, source, target, filled)) == DONE] *)
Definition kernel_finishes (fuel : nat) : option bool :=
  match Kernel.new capacities sources targets filled with
  | Some fresh => option_map (fun '(_, case) => case =? Kernel.DONE_) (Kernel.run_ fuel fresh)
  | None => None
  end.

(** The planner's three questions, in its order: (a), the kernel, and whether H reaches m. *)
Definition decision (fuel : nat) : option bool :=
  let has_moves := match max_moves N with Some H => edge_count N <=? H | None => true end in
  match fits_at_the_end fuel with
  | Some true => option_map (andb has_moves) (kernel_finishes fuel)
  | otherwise => otherwise
  end.

End Network.

(** N is any instance of Definition 3, which has no loops, at unit sizes and without parking.
    Nothing is assumed of its targets, or of H. *)
Definition theorem_1_decided_statement : Prop :=
  forall N fuel,
  0 <= vertex_count N -> 0 <= edge_count N -> is_instance N -> no_parking N ->
  (forall e, is_edge N e -> source N e <> target N e) ->
  3 * edge_count N + vertex_count N + 1 <= Z.of_nat fuel ->
  exists a answer,
    fits_at_the_end N fuel = Some a /\ (a = true <-> condition_a N) /\
    decision N fuel = Some answer /\ (answer = true <-> feasible N).
