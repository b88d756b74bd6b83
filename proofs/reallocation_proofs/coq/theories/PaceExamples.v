(** * The statement about pace is not empty, and clause 2 is needed

    A has two places, and B and C have one. Items x and y trade A for B, and z comes from C to A.
    There is one free place, in A. The plan gives it to y, and z gets the place that x leaves. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Python ClusterStatements ClusterTwins ClusterExamples.
From Reallocation Require Import PaceStatements PaceTwins.
Import ListNotations.
Open Scope Z_scope.

Definition z := 2.

Definition trade :=
  listed_cluster 3 [A; B; C] [B; A; A] [[2; 1; 1]] [one_place; one_place; one_place] [[]; []; []]
    None no_limits.

Definition plan : moves := [(y, A); (x, B); (z, A)].

Example the_trade_is_a_cluster : is_cluster trade.
Proof. now apply (well_formed_twin trade 1). Qed.

Example the_plan_holds : is_plan trade [[(y, A)]; [(x, B)]; [(z, A)]].
Proof. by_checking [(1, y, A); (2, x, B); (3, z, A)]. Qed.

Example the_start_is_legal : nothing_overflows trade plan (at_first trade).
Proof.
  intros r v resource vertex.
  assert (v = 0 \/ v = 1 \/ v = 2) as [-> | [-> | ->]] by (cbv [is_vertex] in *; cbn in *; lia);
    destruct r as [| [] |]; easy.
Qed.

(** The state after some events, each a step and its new stage. *)
Definition after_events (events : list (nat * stage)) : state :=
  fold_left (fun now '(step, new) => with_stage plan now step new) events (at_first trade).

(** Leaves one goal for each start: that the rule allows it. *)
Ltac by_events :=
  cbn [after_events fold_left];
  repeat first [ apply Begin | apply Finish; [| reflexivity] | apply Fail; [| reflexivity]
               | apply Start; [| cbn; tauto | reflexivity |] ].

(** ** With the rule *)

Example at_first_only_y_may_start step : In step (steps plan) ->
  may_start trade plan (at_first trade) step <-> step = 0%nat.
Proof.
  rewrite <- may_start_twin by apply the_trade_is_a_cluster. now intros [<- | [<- | [<- | []]]].
Qed.

Example a_run_with_a_failure_gets_done :
  let now := after_events [(0, InFlight); (0, Waiting); (0, InFlight); (0, Finished);
                           (1, InFlight); (1, Finished); (2, InFlight); (2, Finished)]%nat in
  reachable trade plan (may_start trade plan) now /\ is_done trade plan now.
Proof.
  split; [by_events; now apply (may_start_twin _ _ the_trade_is_a_cluster) |]. split.
  - now intros step [<- | [<- | [<- | []]]].
  - intros e edge.
    now assert (e = 0 \/ e = 1 \/ e = 2) as [-> | [-> | ->]] by (cbv [is_edge] in *; cbn in *; lia).
Qed.

(** ** Without clause 2, z takes the free place, and x and y wait for each other *)

Definition whatever_fits now step := item_is_ready plan now step /\ fits_in trade plan now step.

Lemma whatever_fits_twin now step :
  whatever_fits now step <->
  item_is_readyb plan now step = true /\ fits_inb trade plan now step = true.
Proof. now rewrite item_is_ready_twin, (fits_in_twin _ _ the_trade_is_a_cluster). Qed.

Example without_clause_2_a_run_gets_stuck :
  let now := after_events [(2, InFlight); (2, Finished)]%nat in
  reachable trade plan whatever_fits now /\
  ~ is_done trade plan now /\ ~ can_go_on plan whatever_fits now.
Proof.
  split; [by_events; now apply whatever_fits_twin |]. split.
  - intros [finished _]. now discriminate (finished 0%nat); left.
  - intros (step & [<- | [<- | [<- | []]]] & [| [? [_ ?]%whatever_fits_twin]]); discriminate.
Qed.

(** ** Without clause 3, x leaves at once, while y is still in B *)

Example without_clause_3_a_warehouse_overflows :
  let now := after_events [(1, InFlight)]%nat in
  let rule now step := item_is_ready plan now step /\ is_next_in_line plan now step in
  reachable trade plan rule now /\ ~ nothing_overflows trade plan now.
Proof.
  cbv zeta. split; [by_events; now rewrite <- item_is_ready_twin, <- is_next_in_line_twin |].
  intros fits. now apply (fits 0 B).
Qed.
