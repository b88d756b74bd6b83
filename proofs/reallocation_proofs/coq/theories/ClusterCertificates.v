(** * A true certificate leaves no plan

    The rounds of a plan can be run one Move at a time. For each kind of certificate there is
    something that every legal Move keeps true, and that is false at the end of a plan. *)

From Coq Require Import ZArith List Bool Lia ZifyBool.
From Reallocation Require Import Python ClusterStatements ClusterLoads ClusterRounds.
Import ListNotations.
Open Scope Z_scope.

Section Certificates.
Variable C : cluster.
Hypothesis valid : is_cluster C.

Definition delivered (place : placement) : Prop :=
  forall e, is_edge C e -> place e = (target C).[e].

(** [keeps place made] speaks of a placement and the number of Moves made. *)
Lemma no_plan (keeps : placement -> Z -> Prop) :
  keeps (cell (source C)) 0 ->
  (forall place made e there,
      keeps place made -> can_move C place e there -> keeps (move place e there) (made + 1)) ->
  (forall place made, keeps place made -> delivered place -> ~ at_most made (max_moves C)) ->
  forall rounds, ~ is_plan C rounds.
Proof.
  intros start step finish rounds [runs few].
  assert (forall round place made, legal C place round -> keeps place made ->
            keeps (after place round) (made + count round)) as whole_round.
  { induction round as [| [e there] rest IH]; intros place made is_legal ?.
    - now rewrite Z.add_0_r.
    - replace (made + _) with (made + 1 + count rest) by (unfold count; cbn [length]; lia).
      destruct is_legal. cbn. auto. }
  rewrite <- (Z.add_0_l (count _)) in few. revert start runs few. generalize (cell (source C)) 0.
  induction rounds as [| round later IH]; intros place made kept runs few.
  - rewrite Z.add_0_r in few. now apply (finish place made).
  - destruct runs as [[safe _] runs]. cbn [concat] in few. rewrite count_app, Z.add_assoc in few.
    eauto using safe_is_legal.
Qed.

(** ** An overfull target

    Items stay at their target. So once e has arrived, the items delivered to v so far have
    passed the test of each resource that e needs. *)
Lemma overfull_target_leaves_no_plan v :
  is_overfull_target C v -> forall rounds, ~ is_plan C rounds.
Proof.
  intros (e & [edge moving]%in_moving & <- & no_room). set (v := (target C).[e]) in *.
  set (share place r x := if (place x =? v) && ((target C).[x] =? v) then need C r x else 0).
  apply (no_plan (fun place _ => place e = v -> forall r amount, In (r, amount) (needs_of C e) ->
                                 total (share place r) (edges C) <= capacity_of C r v)); [easy | |].
  - intros place _ x there kept (is_item & (undelivered & _) & room) arrived r amount listed.
    rewrite (total_edges_update C (share place r) _ x is_item)
      by (intros; unfold share; now rewrite move_other).
    assert (share place r x = 0) as ->.
    { unfold share. destruct (_ && _) eqn:?; lia. }
    unfold share at 2. rewrite move_same.
    assert (there = v /\ (exists amount, In (r, amount) (needs_of C x)) \/
            (there <> v \/ need C r x = 0) /\ place e = v) as [[-> [? fits%room]] | [? earlier]].
    { destruct (Z.eq_dec e x) as [<- |]; [rewrite move_same in arrived; eauto |].
      rewrite move_other in arrived by easy.
      destruct (need_zero_or_listed C r x), (Z.eq_dec there v); auto. }
    + assert (total (share place r) (edges C) <= load C (held C place v) r).
      { rewrite load_held. apply total_le. intros y ?%in_edges%(need_nonneg C valid r).
        unfold share. destruct (place y =? v), ((target C).[y] =? v); cbn; lia. }
      rewrite load_last in fits. pose proof (need_nonneg C valid r x is_item).
      destruct (_ && _); lia.
    + specialize (kept earlier r amount listed). destruct (_ && _) eqn:?; lia.
  - intros place _ kept all_there _. apply no_room. intros r amount listed.
    rewrite <- (kept (all_there e edge) r amount listed), load_held. apply total_le.
    intros x ?%in_edges. unfold share. now rewrite all_there, andb_diag.
Qed.

(** ** A deadlock

    While a group waits, each warehouse holds at least what is pinned there. *)

Definition at_home (place : placement) (items : list Z) : Prop :=
  forall e, In e items -> place e = (source C).[e].

Definition stayers : list Z := filter (stays_put C) (edges C).

Lemma stayers_stay place e there :
  at_home place stayers -> can_move C place e there -> at_home (move place e there) stayers.
Proof.
  intros home (_ & (undelivered & _) & _) x stayer. rewrite move_other; [auto | intros ->].
  rewrite home in undelivered by easy. now apply filter_In in stayer as [_ ?%Z.eqb_eq].
Qed.

Lemma waiting_is_blocked allowed group place e there :
  is_deadlock C allowed group -> at_home place stayers -> at_home place group ->
  can_move C place e there -> allowed e there -> ~ In e group.
Proof.
  intros (_ & _ & _ & blocked) stay wait (_ & _ & room) ? listed. apply (blocked e there); try easy.
  apply (has_room_less C _ _ _ _ room). intro r. rewrite !load_last, load_held.
  unfold load, pinned, held. rewrite !total_filter. apply Z.add_le_mono_r, total_le. intros x edge.
  pose proof (need_nonneg C valid r x (proj1 (in_edges C x) edge)).
  destruct (_ || _) eqn:is_pinned; [| destruct (_ =? _), (_ =? _); lia].
  apply orb_true_iff in is_pinned as [?%listed_iff | ?]; [now rewrite wait |].
  now rewrite stay by now apply filter_In.
Qed.

Lemma deadlock_is_undelivered allowed group place :
  is_deadlock C allowed group -> delivered place -> ~ at_home place group.
Proof.
  intros (some & _ & moving & _) all_there wait. destruct group as [| e rest]; [easy |].
  pose proof (in_eq e rest) as listed.
  destruct (proj1 (in_moving C e) (moving e listed)) as [? differ].
  now rewrite <- all_there, wait in differ.
Qed.

(** No item of the group can be the first of them to move. *)
Lemma deadlock_leaves_no_plan group :
  is_deadlock C (by_any_move C) group -> forall rounds, ~ is_plan C rounds.
Proof.
  intros deadlock. apply (no_plan (fun place _ => at_home place stayers /\ at_home place group)).
  - easy.
  - intros place _ e there [stay wait] is_legal. split; [now apply stayers_stay |].
    intros x listed. rewrite move_other; [auto | intros ->].
    apply (waiting_is_blocked _ _ _ _ _ deadlock stay wait is_legal); [| easy].
    unfold by_any_move. rewrite <- wait by easy. apply is_legal.
  - intros place _ [_ wait] all_there _. now apply (deadlock_is_undelivered _ _ place deadlock).
Qed.

(** ** Too few moves

    Count the items still to deliver, and the groups that are still whole at home. A Move lowers
    that count by at most 1: if it delivers an item, it breaks no whole group. *)

Definition is_whole (place : placement) (group : list Z) : bool :=
  forallb (fun e => place e =? (source C).[e]) group.

Lemma is_whole_iff place group : is_whole place group = true <-> at_home place group.
Proof. unfold is_whole. rewrite forallb_forall. now setoid_rewrite Z.eqb_eq. Qed.

Lemma stays_whole place e there group :
  (at_home place group -> ~ In e group) ->
  Z.b2z (is_whole place group) <= Z.b2z (is_whole (move place e there) group).
Proof.
  intros outside. destruct (is_whole place group) eqn:whole; [apply is_whole_iff in whole | lia].
  rewrite (proj2 (is_whole_iff _ _)); [easy |].
  intros x ?. rewrite move_other; [auto | intros ->; tauto].
Qed.

Definition whole_groups (place : placement) : list (list Z) -> Z :=
  total (fun group => Z.b2z (is_whole place group)).

Lemma one_group_breaks place e there groups :
  NoDup (concat groups) ->
    whole_groups place groups <= whole_groups (move place e there) groups + 1.
Proof.
  unfold whole_groups. induction groups as [| group later IH]; [easy |].
  intros (_ & ?%IH & apart)%NoDup_app_inv. rewrite !total_cons.
  destruct (in_dec Z.eq_dec e group) as [listed%apart | outside].
  - enough (whole_groups place later <= whole_groups (move place e there) later)
      by (unfold whole_groups in *; lia).
    apply total_le. intros other ?. apply stays_whole. intros _ ?. apply listed, in_concat. eauto.
  - pose proof (stays_whole place e there group (fun _ => outside)). lia.
Qed.

Definition to_deliver (place : placement) : Z :=
  total (fun e => if place e =? (target C).[e] then 0 else 1) (edges C).

Lemma too_few_moves_leaves_no_plan needed groups :
  is_too_few_moves C needed groups -> forall rounds, ~ is_plan C rounds.
Proof.
  intros (-> & too_many & disjoint & deadlocks). rewrite Forall_forall in deadlocks.
  apply (no_plan (fun place made => at_home place stayers /\
    count (moving_edges C) + count groups <= made + to_deliver place + whole_groups place groups)).
  - split; [easy |]. unfold whole_groups.
    rewrite (total_constant 1) by (intros; now rewrite (proj2 (is_whole_iff _ _))).
    enough (1 * count (moving_edges C) = to_deliver (cell (source C))) by lia.
    rewrite <- (total_constant 1 (fun _ => 1)) by easy. unfold moving_edges. rewrite total_filter.
    apply total_ext. intros e _. unfold stays_put. now destruct (_ =? _).
  - intros place made e there [stay bound] is_legal. split; [now apply stayers_stay |].
    pose proof is_legal as (edge & (undelivered%Z.eqb_neq & _) & _). unfold to_deliver in *.
    rewrite (total_edges_update C (fun x => if place x =? (target C).[x] then 0 else 1) _ e edge)
      by (intros; now rewrite move_other).
    rewrite move_same, undelivered. destruct (Z.eqb_spec there (target C).[e]).
    + enough (whole_groups place groups <= whole_groups (move place e there) groups) by lia.
      apply total_le. intros group ?%deadlocks. eauto using stays_whole, waiting_is_blocked.
    + pose proof (one_group_breaks place e there groups disjoint). lia.
  - intros place made [_ bound] all_there few. apply too_many, (at_most_le _ _ _ few).
    unfold to_deliver, whole_groups in bound. rewrite !(total_constant 0) in bound; [lia | |].
    + intros group deadlock%deadlocks. destruct (is_whole place group) eqn:whole; [| easy].
      now apply is_whole_iff, (deadlock_is_undelivered _ _ _ deadlock) in whole.
    + intros e ?%in_edges. now rewrite all_there, Z.eqb_refl.
Qed.

Lemma certificate_leaves_no_plan reason :
  is_certificate C reason -> forall rounds, ~ is_plan C rounds.
Proof.
  destruct reason; cbn;
    eauto using overfull_target_leaves_no_plan, deadlock_leaves_no_plan,
        too_few_moves_leaves_no_plan.
Qed.

End Certificates.
