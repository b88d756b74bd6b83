(** * A computable twin of the rule

    Each clause asks something of finitely many steps, moves or resources, so its twin runs through
    them. Only the limits speak of every subject; but a move counts on just a few, and all others
    have no traffic. The examples use the twins, and a test compares them with the Python spec. *)

From Coq Require Import ZArith List Bool Lia ZifyBool.
From Reallocation Require Import Python ClusterStatements ClusterLoads ClusterTwins PaceStatements.
Import ListNotations.
Open Scope Z_scope.

Lemma distinctb_iff l : distinctb l = true <-> NoDup l.
Proof.
  split; [apply distinct_twin |]. induction 1 as [| x l fresh]; [easy |].
  rewrite <- listed_iff in fresh. cbn [distinctb]. lia.
Qed.

Section Twins.
Variables (C : cluster) (plan : moves).
Hypothesis valid : is_cluster C.

Definition has_roomb items e v : bool :=
  forallb (fun '(r, _) => load C items r <=? capacity_of C r v) (needs_of C e).

Lemma has_room_twin items e v : has_roomb items e v = true <-> has_room C items e v.
Proof.
  unfold has_roomb. rewrite forallb_forall.
  split; [intros all r amount ?%all | intros all [r amount] ?%all]; lia.
Qed.

Definition may_gob e here there : bool :=
  negb (here =? (target C).[e]) && negb (here =? there) && is_vertexb C there &&
  ((there =? (target C).[e]) || (there =? (source C).[e]) ||
   among (elements (via C).[e]) there || among (elements (via C).[e]) anywhere).

Lemma may_go_twin e here there : may_gob e here there = true <-> may_go C e here there.
Proof. unfold may_gob, may_go, is_vertexb, is_vertex. rewrite <- !listed_iff. lia. Qed.

Definition is_safeb (at_ : placement) (round : moves) : bool :=
  distinctb (map fst round) &&
  forallb (fun '(e, there) => among (edges C) e && may_gob e (at_ e) there &&
                              has_roomb (held C at_ there ++ arriving round there) e there) round.

Lemma is_safe_twin at_ round : is_safeb at_ round = true <-> is_safe C at_ round.
Proof.
  unfold is_safeb, is_safe. rewrite andb_true_iff, distinctb_iff, forallb_forall.
  apply and_iff_compat_l. split; [intros all e there one%all | intros all [e there] one%all];
    rewrite !andb_true_iff, listed_iff, in_edges, may_go_twin, has_room_twin in *; tauto.
Qed.

Definition subjects (at_ : placement) (round : moves) : list Z :=
  flat_map (fun '(e, there) => 0 :: at_ e :: there :: map fst (needs_of C e)) round.

Definition within_parallelb (at_ : placement) (round : moves) : bool :=
  forallb (fun kind => forallb (fun subject =>
      match parallel C kind with
      | Some most => traffic C at_ round kind subject <=? most
      | None => true
      end) (subjects at_ round))
    [Total; PerWarehouse; PerSource; PerTarget; PerGroup].

Lemma no_traffic at_ round kind subject :
  ~ In subject (subjects at_ round) -> traffic C at_ round kind subject = 0.
Proof.
  intros absent. apply (total_constant 0). intros [e there] one.
  destruct (counts_on _ _ _ _ _ _) eqn:counts; [| easy]. destruct absent.
  apply in_flat_map. exists (e, there). split; [easy |]. cbn [In]. rewrite <- listed_iff.
  destruct kind; cbn [counts_on] in counts; lia.
Qed.

Lemma within_parallel_twin at_ round :
  within_parallelb at_ round = true <-> within_parallel C at_ round.
Proof.
  unfold within_parallelb. rewrite forallb_forall. setoid_rewrite forallb_forall. split.
  - intros all kind subject. destruct (among_spec (subjects at_ round) subject) as [listed |].
    + apply (all kind) in listed; [| destruct kind; cbn; tauto].
      destruct (parallel C kind); cbn; lia.
    + rewrite no_traffic by easy. apply valid.
  - intros all kind _ subject _. generalize (all kind subject).
    destruct (parallel C kind); cbn; lia.
Qed.

Definition item_is_readyb (now : state) (step : nat) : bool :=
  forallb (fun earlier => match stages now earlier with
                          | Finished => true
                          | _ => negb (item plan earlier =? item plan step)
                          end) (seq 0 step).

Lemma item_is_ready_twin now step : item_is_readyb now step = true <-> item_is_ready plan now step.
Proof.
  unfold item_is_readyb. rewrite forallb_forall. setoid_rewrite in_seq.
  split; intros all earlier; specialize (all earlier); destruct (stages now earlier);
    try easy; intros; try (exfalso; lia); apply negb_true_iff, Z.eqb_neq; intro;
    discriminate all; lia.
Qed.

Definition is_next_in_lineb (now : state) (step : nat) : bool :=
  forallb (fun earlier => match stages now earlier with
                          | Waiting => negb (destination plan earlier =? destination plan step)
                          | _ => true
                          end) (seq 0 step).

Lemma is_next_in_line_twin now step :
  is_next_in_lineb now step = true <-> is_next_in_line plan now step.
Proof.
  unfold is_next_in_lineb. rewrite forallb_forall. setoid_rewrite in_seq.
  split; intros all earlier; specialize (all earlier); destruct (stages now earlier);
    try easy; intros; try (exfalso; lia); apply negb_true_iff, Z.eqb_neq; intro; now apply all.
Qed.

Definition fits_inb (now : state) (step : nat) : bool :=
  let round := move_at plan step :: in_flight plan now in
  is_safeb (place now) round && within_parallelb (place now) round.

Lemma fits_in_twin now step : fits_inb now step = true <-> fits_in C plan now step.
Proof. unfold fits_inb. now rewrite andb_true_iff, is_safe_twin, within_parallel_twin. Qed.

Definition may_startb (now : state) (step : nat) : bool :=
  item_is_readyb now step && (is_next_in_lineb now step && fits_inb now step).

Lemma may_start_twin now step : may_startb now step = true <-> may_start C plan now step.
Proof.
  unfold may_startb.
  now rewrite 2 andb_true_iff, item_is_ready_twin, is_next_in_line_twin, fits_in_twin.
Qed.

End Twins.
