(** * Where the paper cannot be taken literally

    Statements.v departs from the paper's words in seven places, listed in docs/paper.md. For the
    first six, this file states the literal reading and refutes it. The seventh is a gap in the
    paper's count, and the example shows what the count leaves out. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements Counting Components Twins Examples.
Import ListNotations.
Open Scope Z_scope.

(** Would Theorem 1 hold with this condition beside (a)? *)
Definition theorem_1_with (condition : network -> Prop) : Prop :=
  forall N, is_instance N -> no_parking N -> (feasible N <-> condition_a N /\ condition N).

(** 1. "A Move is legal when the free space is at most the item's size." Then an item may enter
    a warehouse of capacity 0. *)
Example erratum_1 :
  ~ forall N e, is_instance N -> is_moving N e -> free_space N (source N) (target N e) <= 1 ->
    within_capacity N (move (source N) e (target N e)).
Proof.
  intros Hliteral. specialize (Hliteral (direct_network [1; 0] [(A, B)]) x).
  apply within_capacity_twin in Hliteral; [easy | by_twin is_instance_twin | easy | easy].
Qed.

(** 2. "One strong component is above another when an edge runs between them; this is a partial
    order." It is not transitive: take A, B, C in a row. *)
Definition an_edge_above (N : network) (u v : Z) : Prop :=
  ~ strongly_connected N u v /\
  exists a b, strongly_connected N u a /\ arc N a b /\ strongly_connected N b v.

Example erratum_2 :
  ~ forall N u v w, is_instance N ->
    an_edge_above N u v -> an_edge_above N v w -> an_edge_above N u w.
Proof.
  intros Hliteral. set (row := direct_network [1; 1; 1] [(A, B); (B, C)]).
  assert (Hrow : is_instance row) by by_twin is_instance_twin.
  pose proof (strongly_connected_twin row Hrow) as Htwin. unfold decides in Htwin.
  destruct (Hliteral row A B C Hrow) as (_ & a & b & Ha & (e & [He _] & <- & <-) & Hb).
  - split; [now rewrite <- Htwin |]. exists A, B. now rewrite <- !Htwin, <- arcb_spec.
  - split; [now rewrite <- Htwin |]. exists B, C. now rewrite <- !Htwin, <- arcb_spec.
  - apply Htwin in Ha, Hb. now apply in_range in He as [<- | [<- | []]].
Qed.

(** 3. "(b'): a minimal strong component has free space." Read as "some", it passes a full swap
    beside an item that can move. Read as "every", it fails for a full warehouse that no item
    uses. The limit H is allowed for, so that only this erratum is at stake. *)
Definition minimal_with_room (N : network) (v : Z) : Prop :=
  is_minimal N v /\ has_free_space N (strongly_connected N v).

Example erratum_3_some :
  ~ theorem_1_with (fun N =>
      within_limit N (moving_count N) /\ exists v, is_vertex N v /\ minimal_with_room N v).
Proof.
  intros Hliteral. set (N := direct_network [1; 1; 1; 1] [(A, B); (B, A); (C, D)]).
  assert (Hnone : ~ feasible N) by by_twin feasible_twin.
  apply Hnone, Hliteral; [by_twin is_instance_twin | easy |].
  split; [by_twin vacancy_rule_twin |]. split; [exact I |].
  exists D. split; [easy |]. split; [by_twin is_minimal_twin |].
  exists D. split; [easy |]. split; [by_twin strongly_connected_twin | easy].
Qed.

Example erratum_3_every :
  ~ theorem_1_with (fun N =>
      within_limit N (moving_count N) /\
      forall v, is_vertex N v -> is_minimal N v -> has_free_space N (strongly_connected N v)).
Proof.
  intros Hliteral. set (N := direct_network [1; 1; 0] [(A, B)]).
  assert (HN : is_instance N) by by_twin is_instance_twin.
  assert (Hplan : feasible N) by by_twin feasible_twin.
  apply Hliteral in Hplan as (_ & _ & Hevery); [| exact HN | easy].
  assert (Hroom : has_free_space N (strongly_connected N C)).
  { apply Hevery; [easy | by_twin is_minimal_twin]. }
  now apply (has_free_spaceb_spec N _ _ (strongly_connected_twin N HN C)) in Hroom.
Qed.

(** 4. Theorem 1 does not mention H. Take two items, and H = 1. *)
Example erratum_4 : ~ theorem_1_with condition_b.
Proof.
  intros Hliteral. set (N := listed_network [2; 2] [(A, B); (A, B)] [] (Some 1)).
  assert (Hnone : ~ feasible N) by by_twin feasible_twin.
  apply Hnone, Hliteral; [by_twin is_instance_twin | easy |].
  split; [by_twin vacancy_rule_twin | by_twin condition_b_twin].
Qed.

(** 5. "Move any edge that ends at a free vertex of a minimal component, and a plan results."
    In the trap z is such an edge, and after it nothing can move. *)
Example moving_z_first_is_fatal rest : ~ is_plan trap ((z, A) :: rest).
Proof.
  intros ([_ Hlegal] & Hdelivered & _). destruct rest as [| [e there] rest].
  - now discriminate (Hdelivered x).
  - destruct Hlegal as [Hmove _]. pose proof Hmove as (He & (_ & _ & Hthere & _) & _).
    apply can_move_twin in Hmove.
    now apply in_range in He as [<- | [<- | [<- | []]]], Hthere as [<- | [<- | [<- | []]]].
Qed.

Example erratum_5 :
  ~ forall N e, is_instance N -> no_parking N -> feasible N ->
    is_minimal N (target N e) -> can_move N (source N) e (target N e) ->
    exists rest, is_plan N ((e, target N e) :: rest).
Proof.
  intros Hliteral. destruct (Hliteral trap z) as (rest & Hplan);
    [apply trap_is_an_instance .. | exact trap_is_feasible | apply trap_components | |].
  - by_twin can_move_twin.
  - exact (moving_z_first_is_fatal rest Hplan).
Qed.

(** 6. "An edge is removed once it has moved." Then its item takes no space, and a second item
    may follow it into a warehouse of capacity 1. *)
Definition load_without_the_moved (N : network) (p : placement) (v : Z) : Z :=
  count (edge_count N) (fun e => andb (p e =? v) (p e =? source N e)).

Example erratum_6 :
  ~ forall N p e, is_instance N -> within_capacity N p -> is_moving N e ->
    load_without_the_moved N p (target N e) < capacity N (target N e) ->
    within_capacity N (move p e (target N e)).
Proof.
  intros Hliteral. set (N := direct_network [2; 1] [(A, B); (A, B)]).
  specialize (Hliteral N (move (source N) x B) y).
  apply within_capacity_twin in Hliteral;
    [easy | by_twin is_instance_twin | by_twin within_capacity_twin | easy | easy].
Qed.

(** 7. One step of case (III) does not take constant time. In a ring of six whose free place is
    just after the start, it passes five edges. *)
Example erratum_7 :
  let ring := direct_network [1; 2; 1; 1; 1; 1] [(0, 1); (1, 2); (2, 3); (3, 4); (4, 5); (5, 0)] in
  exists s,
    reached ring (Search 0 :: map Scan (range 6) ++ [Rotate [1; 2; 3; 4; 5]]) s /\
    pointer s = Some 1.
Proof. by_replay. Qed.
