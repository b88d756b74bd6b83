(** * What is proved of carrying out a plan

    Rounds wait for their slowest move. Starting whatever fits is faster, and can deadlock. Here is
    a rule that does neither. This file restates [pace.py] of the Python spec, name for name, in
    the words of ClusterStatements.v, and holds no proof. *)

From Coq Require Import ZArith List.
From Reallocation Require Import Python ClusterStatements.
Import ListNotations.
Open Scope Z_scope.

(** A move that has failed is [Waiting] again. *)
Inductive stage := Waiting | InFlight | Finished.

(** An item in flight keeps its old [place] until its move has finished. *)
Record state := { place : placement; stages : nat -> stage }.

Section Pace.
Variables (C : cluster) (plan : moves).

(** A step is the number of a move in the plan, from 0. *)
Definition steps : list nat := seq 0 (length plan).
Definition move_at (step : nat) : Z * Z := nth step plan (0, 0).
Definition item (step : nat) : Z := fst (move_at step).
Definition destination (step : nat) : Z := snd (move_at step).

Definition in_flight (now : state) : moves :=
  map move_at (filter (fun step => match stages now step with InFlight => true | _ => false end)
                 steps).

(** ** The rule *)

(** 1. The item's earlier moves have finished. *)
Definition item_is_ready (now : state) (step : nat) : Prop :=
  forall earlier, (earlier < step)%nat -> item earlier = item step -> stages now earlier = Finished.

(** 2. Every earlier move into the same warehouse is in flight or has finished. *)
Definition is_next_in_line (now : state) (step : nat) : Prop :=
  forall earlier, (earlier < step)%nat -> destination earlier = destination step ->
    stages now earlier <> Waiting.

(** 3. It and the moves in flight are a safe round, within the limits. *)
Definition fits_in (now : state) (step : nat) : Prop :=
  let round := move_at step :: in_flight now in
  is_safe C (place now) round /\ within_parallel C (place now) round.

Definition may_start (now : state) (step : nat) : Prop :=
  item_is_ready now step /\ is_next_in_line now step /\ fits_in now step.

(** ** Runs *)

Definition at_first : state := {| place := cell (source C); stages := fun _ => Waiting |}.

(** The state after a move starts ([InFlight]), finishes ([Finished]) or fails ([Waiting]). *)
Definition with_stage (now : state) (step : nat) (new : stage) : state := {|
  place := match new with
           | Finished => move (place now) (item step) (destination step)
           | _ => place now
           end;
  stages := fun other => if (other =? step)%nat then new else stages now other
|}.

(** A move that the rule allows may start at any time, or never. One in flight may finish or fail
    at any time. *)
Inductive reachable (rule : state -> nat -> Prop) : state -> Prop :=
| Begin : reachable rule at_first
| Start now step : reachable rule now -> In step steps -> stages now step = Waiting ->
    rule now step -> reachable rule (with_stage now step InFlight)
| Finish now step : reachable rule now -> stages now step = InFlight ->
    reachable rule (with_stage now step Finished)
| Fail now step : reachable rule now -> stages now step = InFlight ->
    reachable rule (with_stage now step Waiting).

Definition is_done (now : state) : Prop :=
  (forall step, In step steps -> stages now step = Finished) /\
  (forall e, is_edge C e -> place now e = (target C).[e]).

Definition can_go_on (rule : state -> nat -> Prop) (now : state) : Prop :=
  exists step, In step steps /\
    (stages now step = InFlight \/ stages now step = Waiting /\ rule now step).

(** What v holds of resource r, with each item in flight counted at both ends. *)
Definition peak_load (now : state) (r v : Z) : Z :=
  load C (held C (place now) v ++ arriving (in_flight now) v) r.

Definition nothing_overflows (now : state) : Prop :=
  forall r v, 0 <= r -> is_vertex C v -> peak_load now r v <= capacity_of C r v.

End Pace.

(** ** At any pace, a plan never gets stuck and never overflows

    The last line is for an overfull start: no load grows beyond what it was. Limits need no
    hypothesis. Each move of a plan is in a round, so a limit that it counts on is at least 1. *)
Definition any_pace_delivers_statement : Prop :=
  forall C rounds now, is_cluster C -> is_plan C rounds ->
  let plan := concat rounds in
  reachable C plan (may_start C plan) now ->
  (is_done C plan now \/ can_go_on plan (may_start C plan) now) /\
  (nothing_overflows C plan (at_first C) -> nothing_overflows C plan now) /\
  (forall r v,
     peak_load C plan now r v <= Z.max (capacity_of C r v) (peak_load C plan (at_first C) r v)).
