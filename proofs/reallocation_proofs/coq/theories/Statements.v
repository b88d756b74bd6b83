(** * What is proved

    Warehouses have capacities, items must reach their targets, and no warehouse may ever
    overflow. This file defines that problem as Miwa and Ito's paper does, and states the
    theorems. It holds no proof. Python.v and the other files whose names end in Statements.v
    say the rest of what is proved, and Coq checks all the remaining files against these.

    Every item has size 1. Names follow the Python package [reallocation_spec], and the errata
    are listed in docs/paper.md. The comments use two examples, which Examples.v checks.

    - The trap. Warehouses A, B and C have capacities 2, 1 and 1. Item x goes from A to B,
      y from B to A, and z from C to A. The order y, x, z works; moving z first is fatal.
    - The full swap. A and B have capacity 1. x goes from A to B, and y from B to A. *)

From Coq Require Import ZArith List Permutation Relations.
From Reallocation Require Python.
Import ListNotations.
Open Scope Z_scope.

(** [range 3] is [[0; 1; 2]]. *)
Definition range (n : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat n)).

(** The length of a list, as an integer. *)
Definition len {A : Type} (l : list A) : Z := Z.of_nat (length l).

(** How many of 0, ..., n - 1 pass a test. [count 5 Z.even] is 3. *)
Definition count (n : Z) (test : Z -> bool) : Z := len (filter test (range n)).

(** ** The network: Definition 1, and N = (G, c, d, W) with the limit H

    A warehouse is a vertex, and an item is an edge. Both are numbered from 0. *)
Record network := {
  vertex_count : Z;       (* n *)
  edge_count : Z;
  source : Z -> Z;        (* s_e: where item e starts *)
  target : Z -> Z;        (* t_e: where it must end *)
  capacity : Z -> Z;      (* c_v *)
  via : Z -> Z -> bool;   (* [via e v]: v is in W_e, so item e may park there *)
  max_moves : option Z    (* H, if there is a limit *)
}.

(** Where each item is. The paper's Move rewrites the graph; here the graph stands still and the
    placement changes. It begins as [source N] and must end as [target N]. *)
Definition placement := Z -> Z.

(** Moves in order, each an item and the warehouse it goes to. *)
Definition plan := list (Z * Z).

Section Network.
Variable N : network.

Definition is_vertex (v : Z) : Prop := 0 <= v < vertex_count N.
Definition is_edge (e : Z) : Prop := 0 <= e < edge_count N.

(** The paper has no loops. Here a loop is an item that stays put and takes up a place, so the
    paper's E is [moving_edges] and its m is [moving_count]. In the trap, m is 3. *)
Definition is_moving (e : Z) : Prop := is_edge e /\ source N e <> target N e.

Definition moving_edges : list Z :=
  filter (fun e => negb (source N e =? target N e)) (range (edge_count N)).

Definition moving_count : Z := len moving_edges.

(** ** Components: Definition 2

    A component is named by any one of its vertices. *)

Definition arc (u v : Z) : Prop := exists e, is_moving e /\ source N e = u /\ target N e = v.

(** Zero or more arcs lead from u to v. In the trap, C reaches B, but B does not reach C. *)
Definition reaches : Z -> Z -> Prop := clos_refl_trans Z arc.

(** u and v lie in one connected component: arcs join them, whichever way they point. The trap
    is one such component. *)
Definition connected : Z -> Z -> Prop := clos_refl_trans Z (fun u v => arc u v \/ arc v u).

(** u and v lie in one strong component. The trap has two: {A, B} and {C}. *)
Definition strongly_connected (u v : Z) : Prop := reaches u v /\ reaches v u.

(** C_u > C_v: a path, not only a single edge, leads down (erratum 2). In the trap,
    {C} > {A, B}, and {A, B} is minimal. *)
Definition is_above (u v : Z) : Prop := reaches u v /\ ~ strongly_connected u v.
Definition is_minimal (u : Z) : Prop := forall v, ~ is_above u v.

(** ** Move, and the problem: Definitions 3 and 4 *)

Definition load (place : placement) (v : Z) : Z := count (edge_count N) (fun e => place e =? v).

(** b_v. At the start of the trap it is 1 at A, and 0 at B and C. *)
Definition free_space (place : placement) (v : Z) : Z := capacity N v - load place v.

Definition within_capacity (place : placement) : Prop :=
  forall v, is_vertex v -> load place v <= capacity N v.

(** An item goes to its target, into W_e, or back to its start. At its target it stays. *)
Definition may_go (e here there : Z) : Prop :=
  here <> target N e /\ here <> there /\ is_vertex there /\
  (there = target N e \/ there = source N e \/ via N e there = true).

(** Move(e) is legal: there is a free place where it goes (erratum 1). At the start of the trap,
    y and z can move to A, and x cannot move. *)
Definition can_move (place : placement) (e there : Z) : Prop :=
  is_edge e /\ may_go e (place e) there /\ free_space place there >= 1.

(** Move(e). The item goes on taking space where it lands (erratum 6). *)
Definition move (place : placement) (e there : Z) : placement :=
  fun other => if other =? e then there else place other.

(** Each Move is legal when its turn comes. *)
Fixpoint legal (place : placement) (moves : plan) : Prop :=
  match moves with
  | [] => True
  | (e, there) :: rest => can_move place e there /\ legal (move place e there) rest
  end.

(** Where the items are after the Moves. *)
Fixpoint after (place : placement) (moves : plan) : placement :=
  match moves with
  | [] => place
  | (e, there) :: rest => after (move place e there) rest
  end.

Definition all_delivered (place : placement) : Prop :=
  forall e, is_edge e -> place e = target N e.

Definition within_limit (moves : Z) : Prop :=
  match max_moves N with Some limit => moves <= limit | None => True end.

(** Definition 3, INSTANCE: edges join vertices, and no warehouse is overfull at the start. *)
Definition is_instance : Prop :=
  (forall e, is_edge e -> is_vertex (source N e) /\ is_vertex (target N e)) /\
  within_capacity (source N).

(** Definition 3, QUESTION. In the trap, [[(y, A); (x, B); (z, A)]] is a plan. The full swap
    has none. *)
Definition is_plan (moves : plan) : Prop :=
  legal (source N) moves /\ all_delivered (after (source N) moves) /\ within_limit (len moves).

Definition feasible : Prop := exists moves, is_plan moves.

(** Definition 4: everything fits at the start, and everything fits at the end. Both examples
    keep it. *)
Definition vacancy_rule : Prop := within_capacity (source N) /\ within_capacity (target N).

(** Every W_e is empty, so every Move is direct: it takes an item straight to its target. *)
Definition no_parking : Prop := forall e v, via N e v = false.

(** ** The conditions of Theorem 1 *)

(** Some vertex of the set has a free place at the start. *)
Definition has_free_space (inside : Z -> Prop) : Prop :=
  exists v, is_vertex v /\ inside v /\ free_space (source N) v >= 1.

(** The connected component of v has two or more vertices. *)
Definition has_company (v : Z) : Prop := exists u, u <> v /\ connected v u.

Definition touches_an_edge (inside : Z -> Prop) : Prop :=
  exists e, is_moving e /\ (inside (source N e) \/ inside (target N e)).

(** (a) *)
Definition condition_a : Prop := vacancy_rule.

(** (b): every connected component of two or more vertices has free space. The full swap
    fails this. *)
Definition condition_b : Prop :=
  forall v, is_vertex v -> has_company v -> has_free_space (connected v).

(** (b'): every minimal strong component that touches an edge has free space (erratum 3). In
    the trap that is {A, B}; after z has moved, it would have none. *)
Definition condition_b' : Prop :=
  forall v, is_vertex v -> is_minimal v -> touches_an_edge (strongly_connected v) ->
  has_free_space (strongly_connected v).

(** ** The search of section 3, with every choice left open *)

Record state := State {
  place : placement;
  unscanned : list Z;   (* a set: no rule looks at the order *)
  path : list Z;        (* P *)
  pointer : option Z    (* pt, or [None] between two searches *)
}.

Definition initial : state := State (source N) moving_edges [] None.
Definition is_final (s : state) : Prop := pointer s = None /\ unscanned s = [].

(** No unscanned edge leaves v. *)
Definition finished (s : state) (v : Z) : Prop :=
  forall e, In e (unscanned s) -> source N e <> v.

Definition has_room (s : state) (v : Z) : Prop := free_space (place s) v >= 1.
Definition finished_and_full (s : state) (v : Z) : Prop := finished s v /\ ~ has_room s v.

(** The name of a step, with what it acted on. *)
Inductive rule :=
| Search (root : Z)
| Scan (e : Z)
| Move (e : Z)
| Rotate (carried : list Z)
| EndSearch.

(** [applies s r s']: the paper allows the step r from s, and it leads to s'. One run on the
    trap is Search C, Scan z, Scan x, Scan y, Move y, Move x, Move z, EndSearch. *)
Inductive applies (s : state) : rule -> state -> Prop :=

(** Between searches: start one at any unfinished vertex. *)
| start_search v :
    pointer s = None -> ~ finished s v ->
    applies s (Search v) (State (place s) (unscanned s) (path s) (Some v))

(** (I) Unfinished: add any unscanned edge out of the vertex to P, and follow it. *)
| case_I e :
    pointer s = Some (source N e) -> In e (unscanned s) ->
    applies s (Scan e)
      (State (place s) (remove Z.eq_dec e (unscanned s)) (path s ++ [e]) (Some (target N e)))

(** (II) Finished, with a free place: move the last edge of P, and step back to its source. *)
| case_II w front e :
    pointer s = Some w -> finished s w -> has_room s w -> path s = front ++ [e] ->
    applies s (Move e)
      (State (move (place s) e (target N e)) (unscanned s) front (Some (source N e)))

(** (III) Finished and full: find the last edge of P whose source is not, and rotate P so that
    it begins with that edge. *)
| case_III w front e back :
    pointer s = Some w -> finished_and_full s w -> path s = front ++ e :: back ->
    ~ finished_and_full s (source N e) ->
    (forall later, In later back -> finished_and_full s (source N later)) ->
    applies s (Rotate (e :: back))
      (State (place s) (unscanned s) ((e :: back) ++ front) (Some (source N e)))

(** (IV) Finished, and P is empty: this search ends. *)
| case_IV w :
    pointer s = Some w -> finished s w -> path s = [] ->
    applies s EndSearch (State (place s) (unscanned s) [] None).

(** [reached steps s]: these steps, in this order, lead from the initial state to s. *)
Inductive reached : list rule -> state -> Prop :=
| reached_initial : reached [] initial
| reached_next steps s r s' : reached steps s -> applies s r s' -> reached (steps ++ [r]) s'.

(** The edges scanned, the Moves made, and the edges rotated, each in order and with repeats. *)
Definition scans : list rule -> list Z :=
  flat_map (fun r => match r with Scan e => [e] | _ => [] end).
Definition moves_made : list rule -> plan :=
  flat_map (fun r => match r with Move e => [(e, target N e)] | _ => [] end).
Definition rotations : list rule -> list Z :=
  flat_map (fun r => match r with Rotate carried => carried | _ => [] end).

(** The edges, end to end, lead from u to v. In the trap, [[z; x]] leads from C to B. *)
Fixpoint walk (u : Z) (edges : list Z) (v : Z) : Prop :=
  match edges with
  | [] => u = v
  | e :: rest => source N e = u /\ walk (target N e) rest v
  end.

(** A cycle may pass a vertex twice, but no edge. In the trap, [[x; y]] is one. *)
Definition is_cycle (edges : list Z) : Prop :=
  edges <> [] /\ NoDup edges /\ exists v, walk v edges v.

End Network.

(** ** Theorem 1 (i): when a plan of direct Moves exists

    The paper does not mention H, which must reach m (erratum 4). *)
Definition theorem_1_in_full_statement : Prop :=
  forall N, is_instance N -> no_parking N ->
  (feasible N <-> condition_a N /\ condition_b N /\ within_limit N (moving_count N)) /\
  (condition_a N /\ condition_b N <-> condition_a N /\ condition_b' N).

(** ** Theorem 2: the search finds a plan in linear time, whatever it chooses *)
Definition theorem_2_for_any_choice_statement : Prop :=
  forall N, is_instance N -> no_parking N -> feasible N ->
  forall steps s, reached N steps s ->
  (* Some rule applies until the end, and the end comes. *)
  (is_final s \/ exists r s', applies N s r s') /\
  len steps <= 5 * moving_count N /\
  (* No warehouse overflows. *)
  within_capacity N (place s) /\
  (* No edge is scanned twice. *)
  NoDup (scans steps) /\
  (* P is a cycle at (III). *)
  (forall carried s', applies N s (Rotate carried) s' -> is_cycle N (path s)) /\
  (* The work is linear, counting every edge that (III) passes (erratum 7). *)
  len (scans steps) + len (moves_made N steps) + len (rotations steps) <= 3 * moving_count N /\
  (* At the end every edge has been scanned, and the Moves are a plan. *)
  (is_final s -> Permutation (scans steps) (moving_edges N) /\ is_plan N (moves_made N steps)).

(** ** Parking

    This theorem is ours: the paper names the sets W_e, and solves the case where they are empty.
    Take the full swap, and add an empty warehouse C where x may park. Then x to C, y to A, x to B
    is a plan, with one Move more than there are items. *)

(** The connected component of v has edges and no free place, as {A, B} here. *)
Definition in_full_component (N : network) (v : Z) : Prop :=
  has_company N v /\ ~ has_free_space N (connected N v).

(** A component is live if it has a free place, as {C}, or if one of its items may park in a
    live one, as {A, B}. *)
Inductive live (N : network) : Z -> Prop :=
| has_a_place v : has_free_space N (connected N v) -> live N v
| borrows_a_place v e parking :
    is_moving N e -> connected N v (source N e) ->
    may_go N e (source N e) parking -> live N parking -> live N v.

Definition in_different_components (N : network) (names : list Z) : Prop :=
  NoDup names /\ forall u v, In u names -> In v names -> connected N u v -> u = v.

(** The list holds one vertex of each full component, so its length is their number. Here it is
    [[A]] or [[B]]. *)
Definition names_the_full_components (N : network) (names : list Z) : Prop :=
  in_different_components N names /\
  (forall v, In v names -> in_full_component N v) /\
  (forall v, in_full_component N v -> exists name, In name names /\ connected N v name).

Definition evacuation_theorem_statement : Prop :=
  forall N, is_instance N ->
  (exists names, names_the_full_components N names) /\
  forall names, names_the_full_components N names ->
  (* A Move for each moving item, and one more for each full component. *)
  let least := moving_count N + len names in
  (* When a plan exists. *)
  (feasible N <->
   vacancy_rule N /\ (forall v, in_full_component N v -> live N v) /\ within_limit N least) /\
  (* The shortest then has exactly that many Moves. *)
  (forall moves, is_plan N moves -> least <= len moves) /\
  (feasible N -> exists moves, is_plan N moves /\ len moves = least).

(** ** The kernel that runs

    [new], [run] and the other parameters stand for [Kernel(...)], [run], the field [order] and
    two constants of kernel.py. They are printed from that file at every check, in the words
    of Python.v, and filled in here. A result of [Some _] means that no index was out of range
    and that no loop went round more than [fuel] times. The printer accepts no loop within a loop
    and none in a method, so each round is a bounded number of operations. It accepts no arithmetic
    but counting, so the numbers stay small. *)

Definition kernel_precondition (N : network) : Prop :=
  0 <= vertex_count N /\ 0 <= edge_count N /\ is_instance N /\ vacancy_rule N /\
  (forall e, is_edge N e -> source N e <> target N e) /\ no_parking N /\ max_moves N = None.

Definition direct_moves (N : network) (edges : list Z) : plan :=
  map (fun e => (e, target N e)) edges.

Local Notation array := (Python.array Z).

Definition run_is_correct_statement {kernel : Type}
    (new : array -> array -> array -> (Z -> Z -> array) -> option kernel)
    (run : nat -> kernel -> option (kernel * Z))
    (order : kernel -> array) (DONE STUCK : Z) : Prop :=
  forall N fuel, kernel_precondition N ->
  3 * edge_count N + vertex_count N + 1 <= Z.of_nat fuel ->
  let capacities := {| Python.len := vertex_count N; Python.cell := capacity N |} in
  let sources := {| Python.len := edge_count N; Python.cell := source N |} in
  let targets := {| Python.len := edge_count N; Python.cell := target N |} in
  exists fresh ended result,
    new capacities sources targets Python.filled = Some fresh /\
    run fuel fresh = Some (ended, result) /\
    DONE <> STUCK /\
    (result = DONE /\ is_plan N (direct_moves N (Python.elements (order ended))) \/
     result = STUCK /\ ~ feasible N).
