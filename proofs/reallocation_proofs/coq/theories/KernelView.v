(** * The kernel without its arrays

    The proof of [run_is_correct] has two halves, which meet in this file. A [view] is what the
    kernel's arrays stand for, and a [tick] is what one call of [step] does to it.

    - KernelArrays.v and KernelCode.v show that the printed code makes ticks.
    - KernelRules.v shows that ticks follow the paper's rules.
    - KernelRun.v joins the two. *)

From Coq Require Import ZArith List.
From Reallocation Require Import Statements.
Import ListNotations.
Open Scope Z_scope.

Record view := View {
  placed : placement;
  to_scan : list Z;   (* the unscanned edges *)
  walked : list Z;     (* P *)
  turned : Z;         (* so many edges at the front of P have been rotated *)
  moved : list Z;
  root : Z;
  here : Z            (* the pointer *)
}.

Section Network.
Variable N : network.

Definition first_view : view := View (source N) (range (edge_count N)) [] 0 [] 0 0.

Definition is_finished (c : view) (v : Z) : Prop := forall e, In e (to_scan c) -> source N e <> v.
Definition is_free (c : view) (v : Z) : Prop := free_space N (placed c) v >= 1.

(** The number is what [step] returns. *)
Inductive tick (c : view) : Z -> view -> Prop :=
| tick_scan e :
    root c < vertex_count N -> In e (to_scan c) -> source N e = here c ->
    tick c 1 (View (placed c) (remove Z.eq_dec e (to_scan c)) (walked c ++ [e]) (turned c)
                   (moved c) (root c) (target N e))
| tick_move front e :
    is_finished c (here c) -> is_free c (here c) -> walked c = front ++ [e] ->
    tick c 2 (View (move (placed c) e (target N e)) (to_scan c) front
                   (Z.min (turned c) (len front)) (moved c ++ [e]) (root c) (source N e))
| tick_rotate front e :
    is_finished c (here c) -> ~ is_free c (here c) -> walked c = front ++ [e] ->
    turned c <= len front ->
    tick c 3 (View (placed c) (to_scan c) (e :: front) (turned c + 1)
                   (moved c) (root c) (source N e))
| tick_next_search :
    root c < vertex_count N -> is_finished c (here c) -> walked c = [] ->
    tick c 4 (View (placed c) (to_scan c) [] 0 (moved c) (root c + 1) (root c + 1))
| tick_stuck :
    is_finished c (here c) -> ~ is_free c (here c) -> walked c <> [] ->
    turned c = len (walked c) ->
    tick c 5 c
| tick_done : root c = vertex_count N -> tick c 6 c.

(** All that the code needs to know of the rules, to keep its indices in range and [free] true. *)
Record is_sane (c : view) : Prop := {
  root_in_range : 0 <= root c <= vertex_count N;
  here_in_range : root c < vertex_count N -> is_vertex N (here c);
  to_scan_once : NoDup (to_scan c);
  last_edge : forall front e, walked c = front ++ [e] ->
    is_edge N e /\ placed c e = source N e /\ target N e = here c
}.

End Network.
