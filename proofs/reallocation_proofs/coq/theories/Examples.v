(** * The statements are not empty

    A theorem says nothing if no network meets its hypotheses, or if its conditions are always
    true. These are the examples in the comments of Statements.v. Each is checked by running the
    twin of a definition. *)

From Coq Require Import ZArith List.
From Reallocation Require Import Statements Counting Components Parking Theorems Twins.
Import ListNotations.
Open Scope Z_scope.

(** Prove a fact, or its negation, by running its twin. Most twins hold only of instances. *)
Ltac by_twin twin :=
  lazymatch goal with
  | |- ~ _ => eapply decides_false
  | _ => eapply decides_true
  end; [apply twin; apply is_instance_twin; reflexivity | vm_compute; reflexivity].

Definition A := 0.
Definition B := 1.
Definition C := 2.
Definition D := 3.
Definition x := 0.
Definition y := 1.
Definition z := 2.

Definition direct_network capacities items := listed_network capacities items [] None.

Lemma a_run N steps (holds : state -> Prop) :
  match replay N steps with Some s => holds s | None => False end ->
  exists s, reached N steps s /\ holds s.
Proof.
  destruct (replay N steps) as [s |] eqn:Hreplay; [| easy]. apply replay_twin in Hreplay. eauto.
Qed.

Ltac by_replay := refine (a_run _ _ _ _); vm_compute; auto.

(** ** The trap *)

Definition trap := direct_network [2; 1; 1] [(A, B); (B, A); (C, A)].

Example trap_is_an_instance : is_instance trap /\ no_parking trap.
Proof. split; [by_twin is_instance_twin | easy]. Qed.

Example trap_has_a_plan : is_plan trap [(y, A); (x, B); (z, A)].
Proof. by_twin is_plan_twin. Qed.

Example trap_is_feasible : feasible trap.
Proof. eexists. exact trap_has_a_plan. Qed.

Example trap_meets_the_conditions : condition_a trap /\ condition_b trap /\ condition_b' trap.
Proof.
  split; [by_twin vacancy_rule_twin |].
  split; [by_twin condition_b_twin | by_twin condition_b'_twin].
Qed.

Example trap_components : is_above trap C A /\ strongly_connected trap A B /\ is_minimal trap A.
Proof.
  split; [by_twin is_above_twin |].
  split; [by_twin strongly_connected_twin | by_twin is_minimal_twin].
Qed.

Example trap_is_solved_by_the_search :
  exists s,
    reached trap [Search C; Scan z; Scan x; Scan y; Move y; Move x; Move z; EndSearch] s /\
    is_final s.
Proof. by_replay. Qed.

(** From B the search comes back to B, which is full, and so needs case (III). *)
Example a_run_reaches_case_three :
  exists s,
    reached trap [Search B; Scan y; Scan x; Rotate [x]] s /\ path s = [x; y] /\ pointer s = Some A.
Proof. by_replay. Qed.

Example trap_meets_the_precondition_of_the_kernel : kernel_precondition trap.
Proof.
  do 2 (split; [easy |]). split; [apply trap_is_an_instance |].
  split; [apply trap_meets_the_conditions |]. split; [| easy].
  now intros e [<- | [<- | [<- | []]]]%in_range.
Qed.

(** ** The full swap *)

Definition full_swap := direct_network [1; 1] [(A, B); (B, A)].

Example full_swap_meets_only_a :
  condition_a full_swap /\ ~ condition_b full_swap /\ ~ condition_b' full_swap.
Proof.
  split; [by_twin vacancy_rule_twin |].
  split; [by_twin condition_b_twin | by_twin condition_b'_twin].
Qed.

Example full_swap_is_not_feasible : is_instance full_swap /\ ~ feasible full_swap.
Proof. split; [by_twin is_instance_twin | by_twin feasible_twin]. Qed.

(** ** Parking *)

Definition swap_beside_a_place parking := listed_network [1; 1; 1] [(A, B); (B, A)] parking None.

Example parking_solves_the_swap : is_plan (swap_beside_a_place [(x, C)]) [(x, C); (y, A); (x, B)].
Proof. by_twin is_plan_twin. Qed.

Example the_swap_is_one_full_component :
  names_the_full_components (swap_beside_a_place [(x, C)]) [B].
Proof. apply (full_components_spec (swap_beside_a_place _)). by_twin is_instance_twin. Qed.

Example the_swap_is_live_only_if_it_may_park :
  live (swap_beside_a_place [(x, C)]) A /\ ~ live (swap_beside_a_place []) A.
Proof. split; by_twin live_twin. Qed.
