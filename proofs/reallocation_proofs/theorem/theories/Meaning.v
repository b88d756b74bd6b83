(** * What a question means

    This file is trusted, and holds no proof. It turns names into the numbers of a [cluster], so
    that each claim at its end is about [is_plan], which ClusterStatements.v defines. *)

From Coq Require Export String ZArith List.
From Reallocation Require Export Python ClusterStatements.
Export ListNotations.
Open Scope string_scope.
Open Scope Z_scope.

(** [room] and [size] have one amount for each resource. In [parks_in], "*" is every warehouse. *)
Record warehouse := Warehouse { warehouse_id : string; room : list Z }.
Record item := Item { item_id : string; from : string; to : string;
                      size : list Z; parks_in : list string }.

(** As an amount of [room]: enough for all items at once. *)
Definition unlimited : Z := -1.

Record question := {
  resources : list (string * string);   (* its name, and what the amount 1 stands for *)
  warehouses : list warehouse;
  items : list item;
  apart : list (list string);           (* groups of items that must not share a warehouse *)
  most_moves : option Z;
  most_in_a_round : round_limit -> option Z
}.

(** Rounds of moves. A move names an item, and the warehouse that it goes to. *)
Definition named_plan := list (list (string * string)).

(** From 0. A name that is not listed gets the length, which is no vertex and no edge. *)
Fixpoint position (names : list string) (name : string) : Z :=
  match names with
  | [] => 0
  | first :: rest => if String.eqb first name then 0 else 1 + position rest name
  end.

Definition as_array {A} (filler : A) (values : list A) : array A :=
  {| len := count values; cell := fun i => nth (Z.to_nat i) values filler |}.

Section Question.
Variable Q : question.

Definition cluster_of : cluster :=
  let vertex := position (map warehouse_id (warehouses Q)) in
  let parking name := if String.eqb name "*" then anywhere else vertex name in
  let room_for r w := let amount := nth r (room w) 0 in
    if amount =? unlimited then total (fun i => nth r (size i) 0) (items Q) else amount in
  (* Each group is one more resource, of which each member needs 1. *)
  let groups i := map (fun group => Z.b2z (existsb (String.eqb (item_id i)) group)) (apart Q) in
  let numbers := elements (range 0 (count (resources Q) + count (apart Q))) in
  let needed i := filter (fun '(_, n) => negb (n =? 0)) (combine numbers (size i ++ groups i)) in
  let table {A} (filler : A) rows := as_array (as_array filler []) (map (as_array filler) rows) in
  {| vertex_count := count (warehouses Q);
     source := as_array 0 (map (fun i => vertex (from i)) (items Q));
     target := as_array 0 (map (fun i => vertex (to i)) (items Q));
     capacity := table 0 (map (fun r => map (room_for r) (warehouses Q))
                            (seq 0 (length (resources Q))));
     needs := table (0, 0) (map needed (items Q));
     via := table 0 (map (fun i => map parking (parks_in i)) (items Q));
     max_moves := most_moves Q;
     parallel := most_in_a_round Q |}.

Definition numbered (plan : named_plan) : list moves :=
  let edge := position (map item_id (items Q)) in
  let vertex := position (map warehouse_id (warehouses Q)) in
  map (map (fun '(name, there) => (edge name, vertex there))) plan.

(** Each claim includes this, so that none is true merely because of a slip in the question. *)
Definition is_well_posed : Prop :=
  NoDup (map warehouse_id (warehouses Q)) /\ NoDup (map item_id (items Q)) /\
  Forall (fun amounts => length amounts = length (resources Q))
    (map room (warehouses Q) ++ map size (items Q)) /\
  incl (concat (apart Q)) (map item_id (items Q)) /\
  incl (flat_map parks_in (items Q)) ("*" :: map warehouse_id (warehouses Q)) /\
  is_cluster cluster_of.

(** ** The three claims *)

Definition this_is_a_plan (plan : named_plan) : Prop :=
  is_well_posed /\ is_plan cluster_of (numbered plan).

Definition this_is_a_plan_and_none_is_shorter (plan : named_plan) : Prop :=
  this_is_a_plan plan /\
  forall other, is_plan cluster_of other -> count (concat (numbered plan)) <= count (concat other).

Definition no_plan_exists : Prop := is_well_posed /\ forall rounds, ~ is_plan cluster_of rounds.

End Question.
