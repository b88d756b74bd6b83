(** * Components

    Reachability can be computed, so a proof may ask whether one vertex reaches another without
    an axiom of logic. And a cycle that no other edge touches is a whole component. *)

From Coq Require Import ZArith List Lia Bool Relations.
From Reallocation Require Import Statements Counting Moves Stuck.
Import ListNotations.
Open Scope Z_scope.

(** ** Warshall's recursion *)

Section Closure.
Variable step : Z -> Z -> bool.

(** Steps lead from u to v, and stop on the way only at the listed vertices. Either they do
    without the first of these, or they go to it and then on. *)
Fixpoint through (stops : list Z) (u v : Z) : bool :=
  match stops with
  | [] => (u =? v) || step u v
  | k :: rest =>
      if through rest u v then true else if through rest u k then through rest k v else false
  end.

(** The definition says [if], because running [||] and [&&] would work out both sides. *)
Lemma through_cons k rest u v :
  through (k :: rest) u v = through rest u v || (through rest u k && through rest k v).
Proof. reflexivity. Qed.

Lemma through_directly stops u v : u = v \/ step u v = true -> through stops u v = true.
Proof.
  intros Hdirect. induction stops as [| k rest IH]; cbn; [| now rewrite IH].
  now rewrite orb_true_iff, Z.eqb_eq.
Qed.

Lemma through_joins stops k :
  In k stops -> forall u v,
  through stops u k = true -> through stops k v = true -> through stops u v = true.
Proof.
  induction stops as [| first rest IH]; [easy |]. intros Hk u v.
  rewrite !through_cons, !orb_true_iff, !andb_true_iff. destruct Hk as [-> | Hk]; [tauto |].
  specialize (IH Hk). intros [Hto | [Hto Hto']] [Hon | [Hon Hon']]; auto.
Qed.

Lemma through_spec (R : relation Z) stops :
  (forall u v, step u v = true <-> R u v) -> (forall u v, R u v -> In v stops) ->
  forall u v, through stops u v = true <-> clos_refl_trans Z R u v.
Proof.
  intros Hstep Hstops u v. split.
  - clear Hstops. revert u v. induction stops as [| k rest IH]; intros u v; rewrite ?through_cons.
    + intros [->%Z.eqb_eq | HR%Hstep]%orb_true_iff; [apply rt_refl | now apply rt_step].
    + intros [Hshort | [Hto Hon]%andb_true_iff]%orb_true_iff; eauto using rt_trans.
  - intros Hpath%clos_rt_rt1n.
    induction Hpath as [| u k v HR _ IH]; [auto using through_directly |].
    apply through_joins with k; eauto. apply through_directly. right. now apply Hstep.
Qed.

End Closure.

Section Components.
Variable N : network.

(** ** Paths *)

Lemma edge_reaches e : is_moving N e -> reaches N (source N e) (target N e).
Proof. intros He. apply rt_step. now exists e. Qed.

Lemma reaches_connected u v : reaches N u v -> connected N u v.
Proof. unfold connected. induction 1; eauto using rt_step, rt_refl, rt_trans. Qed.

Lemma edge_connected e : is_moving N e -> connected N (source N e) (target N e).
Proof. auto using reaches_connected, edge_reaches. Qed.

Lemma connected_refl v : connected N v v.
Proof. apply rt_refl. Qed.

Lemma connected_trans u v w : connected N u v -> connected N v w -> connected N u w.
Proof. apply rt_trans. Qed.

Lemma connected_sym u v : connected N u v -> connected N v u.
Proof.
  induction 1; [apply rt_step; tauto | apply rt_refl | eauto using connected_trans].
Qed.

Lemma edge_has_company e : is_moving N e -> has_company N (source N e).
Proof.
  intros He. exists (target N e). split; [apply not_eq_sym, He | now apply edge_connected].
Qed.

(** The first step away from v is along an edge, one way or the other. *)
Lemma company_has_edge v : has_company N v -> exists e, is_moving N e /\ connected N v (source N e).
Proof.
  intros (u & Hother & Hpath%clos_rt_rt1n).
  destruct Hpath as [| k u Harc _]; [easy |].
  destruct Harc as [(e & He & <- & _) | (e & He & _ & <-)]; exists e;
    auto using connected_refl, connected_sym, edge_connected.
Qed.

(** ** A full cycle is a whole component, both connected and strong *)

Lemma walk_reaches u edges v :
  walk N u edges v -> (forall e, In e edges -> is_moving N e) -> reaches N u v.
Proof.
  revert u. induction edges as [| e rest IH]; cbn; intros u Hwalk Hmoving; [subst; apply rt_refl |].
  destruct Hwalk as [<- Hwalk].
  apply rt_trans with (target N e); [apply edge_reaches | apply IH]; auto.
Qed.

Lemma full_cycle_reaches edges e x :
  is_full_cycle N edges -> In e edges -> In x edges -> reaches N (source N e) (source N x).
Proof.
  intros [(_ & _ & v & Hcycle) Hmoving _ _] He Hx. apply rt_trans with v.
  - apply in_split in He as (front & back & ->). apply walk_app in Hcycle as (u & _ & Hback).
    apply walk_reaches with (e :: back); [split; [easy | apply Hback] | auto using in_or_app].
  - apply in_split in Hx as (front & back & ->). apply walk_app in Hcycle as (u & Hfront & -> & _).
    apply walk_reaches with front; auto using in_or_app.
Qed.

(** An edge that touches the cycle is in it, so no path leaves it. *)
Lemma full_cycle_is_component edges e v :
  is_full_cycle N edges -> In e edges -> connected N (source N e) v ->
  exists x, In x edges /\ source N x = v.
Proof.
  intros [(_ & _ & w & Hcycle) _ _ Hsealed] He Hpath%clos_rt_rtn1.
  induction Hpath as [| u v Harc _ (x & Hx & Hu)]; [eauto |].
  destruct Harc as [(y & Hy & Hfrom & <-) | (y & Hy & <- & Hto)].
  - apply (cycle_goes_on N w); [exact Hcycle |]. apply (Hsealed x); intuition congruence.
  - exists y. split; [| reflexivity]. apply (Hsealed x); intuition congruence.
Qed.

Lemma full_cycle_has_no_free_space edges e :
  is_full_cycle N edges -> In e edges -> ~ has_free_space N (connected N (source N e)).
Proof.
  intros Hfull He (v & _ & Hv & Hroom).
  destruct (full_cycle_is_component edges e v Hfull He Hv) as (x & Hx & <-).
  pose proof (cycle_is_full N edges Hfull x Hx). lia.
Qed.

Lemma full_cycle_is_minimal edges e :
  is_full_cycle N edges -> In e edges -> is_minimal N (source N e).
Proof.
  intros Hfull He v [Hdown Hother]. apply Hother. split; [exact Hdown |].
  destruct (full_cycle_is_component edges e v) as (x & Hx & <-); auto using reaches_connected.
  now apply full_cycle_reaches with edges.
Qed.

Lemma full_cycle_has_edge edges : is_full_cycle N edges -> exists e, In e edges /\ is_moving N e.
Proof.
  intros [[Hsome _] Hmoving _ _]. destruct edges as [| e rest]; [easy |]. eauto using in_eq.
Qed.

(** ** Computing components *)

Definition vertices : list Z := range (vertex_count N).

Definition arcb : Z -> Z -> bool :=
  let moving := moving_edges N in
  fun u v => existsb (fun e => (source N e =? u) && (target N e =? v)) moving.

Definition either_way (step : Z -> Z -> bool) (u v : Z) : bool := step u v || step v u.

Definition reachesb : Z -> Z -> bool := through arcb vertices.
Definition connectedb : Z -> Z -> bool := through (either_way arcb) vertices.

Definition has_free_spaceb (inside : Z -> bool) : bool :=
  existsb (fun v => inside v && (1 <=? free_space N (source N) v)) vertices.

Definition has_companyb (v : Z) : bool :=
  existsb (fun u => negb (u =? v) && connectedb v u) vertices.

Lemma in_vertices v : In v vertices <-> is_vertex N v.
Proof. apply in_range. Qed.

Lemma arcb_spec u v : arcb u v = true <-> arc N u v.
Proof.
  unfold arcb. rewrite existsb_exists. setoid_rewrite andb_true_iff.
  setoid_rewrite Z.eqb_eq. now setoid_rewrite in_moving_edges.
Qed.

Lemma has_free_spaceb_spec test inside :
  (forall v, test v = true <-> inside v) ->
  has_free_spaceb test = true <-> has_free_space N inside.
Proof.
  intros Htest. unfold has_free_spaceb, has_free_space. rewrite existsb_exists.
  setoid_rewrite andb_true_iff. setoid_rewrite Z.leb_le. setoid_rewrite Z.ge_le_iff.
  setoid_rewrite in_vertices. now setoid_rewrite Htest.
Qed.

Hypothesis Hinstance : is_instance N.

Lemma arc_ends u v : arc N u v -> is_vertex N u /\ is_vertex N v.
Proof. intros (e & [He _] & <- & <-). now apply Hinstance. Qed.

Lemma connected_vertex u v : connected N u v -> u = v \/ is_vertex N v.
Proof.
  intros [| k w [Harc%arc_ends | Harc%arc_ends] _]%clos_rt_rtn1; tauto.
Qed.

Lemma company_is_vertex v : has_company N v -> is_vertex N v.
Proof. intros (u & Hother & [Hsame | Hv]%connected_sym%connected_vertex); easy. Qed.

Lemma reachesb_spec u v : reachesb u v = true <-> reaches N u v.
Proof.
  apply through_spec; [exact arcb_spec |]. intros a b Harc%arc_ends. now apply in_vertices.
Qed.

Lemma connectedb_spec u v : connectedb u v = true <-> connected N u v.
Proof.
  apply through_spec; intros a b; [unfold either_way; now rewrite orb_true_iff, !arcb_spec |].
  intros [Harc%arc_ends | Harc%arc_ends]; now apply in_vertices.
Qed.

Lemma has_companyb_spec v : has_companyb v = true <-> has_company N v.
Proof.
  unfold has_companyb. rewrite existsb_exists.
  split; intros [u Hu]; exists u; revert Hu;
    rewrite in_vertices, andb_true_iff, negb_true_iff, Z.eqb_neq, connectedb_spec; [tauto |].
  intros [Hother Hpath]. destruct (connected_vertex v u Hpath); [congruence | tauto].
Qed.

(** From a minimal component, every path comes back. *)
Lemma minimal_is_closed u v : is_minimal N u -> reaches N u v -> strongly_connected N u v.
Proof.
  intros Hminimal Hdown. split; [exact Hdown |]. apply reachesb_spec.
  destruct (reachesb v u) eqn:Hback; [reflexivity |]. destruct (Hminimal v).
  split; [exact Hdown |]. intros [_ Hup%reachesb_spec]. congruence.
Qed.

End Components.
