(** * The checker accepts just the true certificates

    It loads its table with what the certificate speaks of, and then tests each item against it.
    That a true certificate leaves no plan is in ClusterCertificates.v. *)

From Coq Require Import ZArith List Bool Lia ZifyBool.
From Reallocation Require Import Python Hoare ClusterStatements ClusterLoads ClusterCertificates.
From Reallocation Require Import Checker CheckerStatements CheckerBasics.
Import ListNotations.
Open Scope Z_scope.

Section Certificates.
Context {C : cluster} {resources : Z}.
Hypothesis valid : is_cluster C.
Hypothesis enough : has_resources C resources.
Let the_sizes := sizes C valid.
Let the_lengths := lengths C valid.
Variable T : array Z.

(** No item moves while a certificate is checked. *)
Notation at_rest L M a := (checker C L (source C) M T a).
Notation holds L items := (table C resources L (fun r v => load C (items v) r)).

Lemma overfull_target_is_right L M a v :
  table C resources L (fun _ _ => 0) ->
  ensures (overfull_target_ (at_rest L M a) v) (verdict (is_overfull_target C v)).
Proof.
  intros empty. unfold overfull_target_. run.
  { apply refuses; [easy |]. intros (e & [[_ ?]%(ends C valid) _]%in_moving & <- & _). arithmetic. }
  eapply (add_all valid enough target_ (target C));
    [easy | now right | apply in_edges | exact empty |].
  intros L' loaded. set (at_the_end := held C (cell (target C))).
  apply (table_ext _ _ (fun r v => load C (at_the_end v) r)) in loaded;
    [| intros; unfold at_the_end; rewrite load_held; apply Z.mul_1_l].
  run. eapply (ensures_scan (eq _) (fun e => (target C).[e] = v -> (source C).[e] <> v ->
                                            has_room C (at_the_end v) e v)); [easy | |].
  - intros e ? next edge%in_edges <- continue. run; [| apply continue; [easy | lia]].
    eapply (ensures_scan (eq _) (fun '(r, _) => load C (at_the_end v) r <= capacity_of C r v));
      [easy | |].
    + intros [r amount] ? next_need listed <- go_on.
      pose proof (listed_resource valid enough e r amount edge listed).
      ask (room_is_right valid). intros ? ->. run; [| apply go_on; [easy | lia]].
      apply accepts. exists e. rewrite in_moving. split; [split; [easy | lia] |]. split; [lia |].
      intros room. apply room in listed. fold at_the_end in listed. lia.
    + intros ? <- all_fit. apply continue; [easy |]. now intros _ _ r amount ?%all_fit.
  - intros ? <- all_fit. run. apply refuses; [easy |].
    intros (e & [?%in_edges ?]%in_moving & <- & []). now apply all_fit.
Qed.

(** ** Loading what is pinned *)

Lemma load_pinned group v r :
  load C (pinned C group v) r =
  total (fun e => if existsb (Z.eqb e) group || stays_put C e
                  then if (source C).[e] =? v then need C r e else 0 else 0) (edges C).
Proof.
  unfold load, pinned, held. rewrite !total_filter. apply total_ext. intros e _.
  now destruct (_ || _), (_ =? v).
Qed.

Lemma pinned_is_sum v r group :
  NoDup group -> incl group (moving_edges C) ->
  load C (pinned C group v) r = load C (pinned C [] v) r + weight C (source C) group r v.
Proof.
  induction 1 as [| e group fresh _ IH]; [cbn; lia |].
  intros [[edge moving%Z.eqb_neq]%in_moving others%IH]%incl_cons_inv.
  unfold weight in *. rewrite total_cons, Z.add_shuffle3, <- others, !load_pinned.
  erewrite (total_edges_update C) with (e := e) at 1; [rewrite Z.add_comm; f_equal | easy |].
  3: intros other ?%Z.eqb_neq; cbn [existsb]; now rewrite H.
  - cbn. now rewrite Z.eqb_refl.
  - cbn beta. rewrite <- listed_iff, not_true_iff_false in fresh. unfold stays_put at 2.
    rewrite fresh, moving. cbn. lia.
Qed.

Lemma pin_stayers_is_right L M a :
  table C resources L (fun _ _ => 0) ->
  ensures (pin_stayers_ (at_rest L M a)) (fun '(self, moving) =>
    moving = count (moving_edges C) /\ exists L', self = at_rest L' M a /\ holds L' (pinned C [])).
Proof.
  intros empty. unfold pin_stayers_. run.
  apply (ensures_for_list (fun seen '(self, moving) =>
    moving = count (filter (fun e => negb (stays_put C e)) seen) /\
    exists L', self = at_rest L' M a /\
    table C resources L' (weight C (source C) (filter (stays_put C) seen)))); [eauto | |].
  - intros seen e later [] next split (-> & L' & -> & so_far) continue.
    assert (is_edge C e) as edge by (apply in_edges; unfold edges; rewrite split; apply in_elt).
    destruct (ends C valid e edge). rewrite !filter_app in continue. cbn [filter] in continue.
    run; change (_ =? _) with (stays_put C e) in *; destruct (stays_put C e); try easy.
    + eapply ensures_call; [apply (add_is_right valid enough); eauto |].
      intros ? _ (L'' & -> & added). apply (continue (_, _)). rewrite app_nil_r. split; [easy |].
      exists L''. split; [easy |]. apply (table_ext _ _ _ added).
      intros. unfold weight. rewrite total_last. lia.
    + apply (continue (_, _)). cbn [negb]. rewrite count_last, app_nil_r. eauto.
  - intros [] (-> & L' & -> & loaded). run. split; [easy |]. exists L'. split; [easy |].
    apply (table_ext _ _ _ loaded). intros. rewrite load_pinned. apply total_filter.
Qed.

(** The group has moving items only, at least one, and none that was listed before. *)
Definition is_group (before group : list Z) : Prop :=
  group <> [] /\ NoDup (before ++ group) /\ incl group (moving_edges C).

Lemma pin_is_right L M a before group :
  holds L (pinned C []) -> marks C M before -> NoDup before ->
  ensures (pin_ (at_rest L M a) (tuple 0 group)) (fun '(self, code) =>
    code <> OK_ /\ ~ is_group before group \/
    code = OK_ /\ is_group before group /\
    exists L M a, self = at_rest L M a /\ holds L (pinned C group) /\ marks C M (before ++ group)).
Proof.
  intros loaded marked ?. unfold pin_. run.
  { left. split; [easy |]. intros [? _]. now destruct group. }
  unfold for_each. rewrite elements_tuple.
  apply (ensures_for_list (fun seen self => NoDup (before ++ seen) /\ incl seen (moving_edges C) /\
    exists L M a, self = at_rest L M a /\ marks C M (before ++ seen) /\
    table C resources L (fun r v => load C (pinned C [] v) r + weight C (source C) seen r v))).
  - rewrite app_nil_r. do 2 (split; [easy |]). exists L, M, a. do 2 (split; [easy |]).
    apply (table_ext _ _ _ loaded). intros. apply Zplus_0_r_reverse.
  - intros seen e later ? next -> (? & ? & L' & M' & ? & -> & marks_now & so_far) continue.
    pose proof marks_now as [? listed]. specialize (listed e).
    assert (is_group before (seen ++ e :: later) ->
            (is_edge C e /\ (source C).[e] <> (target C).[e]) /\ ~ In e (before ++ seen))
              as demands.
    { intros (_ & distinct & moving). split; [apply in_moving, moving, in_elt |].
      rewrite app_assoc in distinct. apply NoDup_remove_2 in distinct. auto with datatypes. }
    run; try (left; split; [easy |]; intros [[] fresh]%demands; rewrite <- listed in fresh;
      arithmetic).
    assert (is_edge C e) as edge by arithmetic. destruct (ends C valid e edge).
    eapply ensures_call; [apply (add_is_right valid enough); eauto |].
    intros ? _ (L'' & -> & added).
    apply continue. rewrite app_assoc, NoDup_last, <- (listed edge). split; [split; [easy | lia] |].
    split; [apply incl_app, incl_cons; try easy; apply in_moving; arithmetic |].
    do 3 eexists. split; [easy |]. split; [now apply marks_store |].
    apply (table_ext _ _ _ added). intros. unfold weight. rewrite total_last. lia.
  - intros ? (distinct & ? & L' & M' & a' & -> & ? & so_far). run. right. split; [easy |].
    split; [split; [now intros -> | easy] |]. exists L', M', a'. split; [easy |]. split; [| easy].
    apply (table_ext _ _ _ so_far). intros. apply NoDup_app_inv in distinct.
    symmetry. now apply pinned_is_sum.
Qed.

(** ** A deadlock *)

Definition way_out (items : Z -> list Z) (e there : Z) : Prop :=
  by_any_move C e there /\ has_room C (items there ++ [e]) e there.

Lemma can_move_is_right L M a items e there :
  holds L items -> is_edge C e ->
  returns (can_move_ (at_rest L M a) e there) (at_rest L M a)
    (fun can => can = true <-> way_out items e there).
Proof.
  intros. unfold returns, can_move_, way_out, by_any_move.
  ask (may_go_is_right valid). intros [] allowed; run; try discriminate; [| now rewrite <- allowed].
  assert (is_vertex C there) by now apply allowed.
  ask (fits_is_right valid enough). intros. run. tauto.
Qed.

(** The loop [for there in places: if self.can_move(edge, there): return True]. *)
Lemma try_each L M a items e places rest (Q : object * bool -> Prop) :
  holds L items -> is_edge C e ->
  (forall there, way_out items e there -> Q (at_rest L M a, true)) ->
  ((forall there, In there (elements places) -> ~ way_out items e there) ->
   ensures (rest (at_rest L M a)) Q) ->
  ensures (for_each places (at_rest L M a) (fun self there next =>
    call (can_move_ self e there) (fun self can => if can then Some (self, true) else next self))
    rest) Q.
Proof.
  intros ? ? found ?. eapply (ensures_scan (eq _) (fun there => ~ way_out items e there));
    [easy | | intros ? <-; auto].
  intros there ? next _ <- continue. ask can_move_is_right. intros [] way; run; try discriminate.
  - now apply (found there), way.
  - apply continue; [| rewrite <- way]; easy.
Qed.

Definition first_room (items : Z -> list Z) (v : Z) : Z := capacity_of C 0 v - load C (items v) 0.

Lemma can_leave_is_right L M a items e most :
  holds L items -> is_edge C e ->
  (forall v, is_vertex C v -> v <> (source C).[e] -> first_room items v <= most) ->
  returns (can_leave_ (at_rest L M a) e most) (at_rest L M a)
    (fun can => can = true <-> exists there, way_out items e there).
Proof.
  intros loaded edge bound. unfold returns, can_leave_. change ANYWHERE_ with anywhere. run.
  eapply (ensures_scan (eq _) (fun _ => True)); [easy | |].
  - (* The short cut: too large for every other warehouse. *)
    intros [r amount] ? next listed <- continue. run; [| auto]. assert (r = 0) as -> by lia.
    do 2 (split; [easy |]). intros (there & (_ & ? & vertex & _) & room).
    specialize (room 0 amount listed).
    rewrite load_last, (need_listed C valid e 0 amount) in room by easy.
    specialize (bound there vertex). unfold first_room in bound. lia.
  - intros ? <- _. run.
    1: apply (try_each L M a items); [easy | easy | now intuition eauto | intros nowhere; run].
    all: apply (try_each L M a items); [easy | easy | now intuition eauto | intros not_via; run].
    all: ask can_move_is_right; intros can at_target; run.
    all: split; [easy |]; rewrite at_target; split; [eauto |]; intros [there way].
    + destruct (nowhere there); [apply in_range, way | easy].
    + pose proof way as [(_ & ? & _ & [<- | [| [?%not_via | ?%contains_iff]]]) _];
        congruence || tauto.
Qed.

Lemma deadlock_is_right L M a group :
  table C resources L (fun _ _ => 0) -> marks C M [] ->
  ensures (deadlock_ (at_rest L M a) (tuple 0 group))
    (verdict (is_deadlock C (by_any_move C) group)).
Proof.
  intros empty unmarked. unfold deadlock_. pose proof (proj1 enough).
  eapply ensures_call; [now apply pin_stayers_is_right |]. intros ? ? (_ & ? & -> & ?).
  eapply ensures_call; [apply pin_is_right; eauto using NoDup_nil |].
  intros ? code [[? no_group] | (-> & (? & ? & moving) & L' & M' & a' & -> & loaded & _)];
    run; try lia.
  { apply refuses; [easy |]. intros (? & ? & ? & _). now apply no_group. }
  apply (ensures_range (fun i '(self, most, elsewhere, roomiest) => self = at_rest L' M' a' /\
    forall v, 0 <= v < i -> first_room (pinned C group) v <= most /\
                            (v <> roomiest -> first_room (pinned C group) v <= elsewhere)));
    [easy | split; [easy | lia] | |].
  - intros i [[[? most] elsewhere] roomiest] next ? [-> so_far] continue.
    ask (room_is_right valid). fold (first_room (pinned C group) i). intros ? ->.
    run; apply (continue (_, _, _, _)); (split; [easy |]); intros v ?; specialize (so_far v);
      destruct (Z.eq_dec v i) as [-> |]; lia.
  - intros [[[? most] elsewhere] roomiest] [-> bounds].
    apply (ensures_scan (fun self => exists a, self = at_rest L' M' a)
             (fun e => ~ exists there, way_out (pinned C group) e there));
      rewrite ?elements_tuple; [eauto | |].
    + intros e ? next listed [? ->] continue. pose proof (moving e listed) as [edge _]%in_moving.
      run.
      eapply ensures_ask; [apply (can_leave_is_right _ _ _ _ _ _ loaded edge) |].
      { intros v ?%bounds ?. destruct (Z.eqb_spec (source C).[e] roomiest); lia. }
      intros [] can; run; try discriminate; [| apply continue; [eauto | now rewrite <- can]].
      apply refuses; [easy |]. intros (_ & _ & _ & blocked).
      destruct (proj1 can eq_refl) as (there & ? & ?). now apply (blocked e there).
    + intros ? _ blocked. run. apply accepts. repeat split; try easy.
      intros e there listed ? ?. apply (blocked e listed). now exists there.
Qed.

(** ** Too few moves *)

Lemma too_few_moves_is_right L M a needed groups :
  table C resources L (fun _ _ => 0) -> marks C M [] ->
  ensures (too_few_moves_ (at_rest L M a) needed (tuple (tuple 0 []) (map (tuple 0) groups))
             (limit (max_moves C)))
    (verdict (is_too_few_moves C needed groups)).
Proof.
  intros empty unmarked. unfold too_few_moves_, is_too_few_moves.
  pose proof (limit_iff needed _ (proj1 (limits C valid))) as too_many.
  assert (len (tuple (tuple 0 []) (map (tuple 0) groups)) = count groups) as ->
    by (cbn; unfold count; now rewrite map_length).
  eapply ensures_call; [now apply pin_stayers_is_right |]. intros ? ? (-> & L' & -> & loaded).
  run; try (apply refuses; [easy | rewrite too_many; lia]).
  unfold for_each at 1. rewrite elements_tuple.
  apply (ensures_for_list (fun seen self =>
    let earlier := firstn (length seen) groups in
    NoDup (concat earlier) /\ Forall (is_deadlock C (directly C)) earlier /\
    exists L M a, self = at_rest L M a /\ holds L (pinned C []) /\ marks C M (concat earlier))).
  - cbn. eauto 9 using NoDup_nil.
  - intros seen one others before next (earlier & rest & -> & <- & split)%map_eq_app.
    apply map_eq_cons in split as (group & later & -> & <- & _).
    rewrite app_length, !map_length, !firstn_app_2, firstn_app, firstn_all, Nat.sub_diag.
    cbn [firstn length].
    rewrite app_nil_r. intros (? & ? & L'' & M' & a' & -> & ? & ?) continue.
    assert (NoDup (concat (earlier ++ group :: later)) -> NoDup (concat earlier ++ group))
      as prefix.
    { rewrite concat_app. cbn. rewrite app_assoc. now intros ?%NoDup_app_inv. }
    eapply ensures_call; [apply pin_is_right; eauto |].
    intros ? code [[? no_group] | (-> & (? & distinct & moving) & L3 & M3 & a3 & -> & pins & ?)];
      run; try lia.
    { apply refuses; [easy |]. intros (_ & _ & ?%prefix & (? & _ & ? & _)%Forall_elt).
      now apply no_group. }
    pose proof (NoDup_app_inv _ _ distinct) as (_ & ? & _).
    apply (ensures_scan (fun self => exists a, self = at_rest L3 M3 a)
             (fun e => ~ has_room C (pinned C group (target C).[e] ++ [e]) e (target C).[e]));
      rewrite ?elements_tuple; [eauto | |].
    + intros e ? next_item listed [? ->] go_on. pose proof (moving e listed) as [edge _]%in_moving.
      destruct (ends C valid e edge). run. ask (fits_is_right valid enough).
      intros [] fits; run; try discriminate; [| apply go_on; [eauto | now rewrite <- fits]].
      apply refuses; [easy |]. intros (_ & _ & _ & (_ & _ & _ & blocked)%Forall_elt).
      now apply (blocked e _ listed eq_refl), fits.
    + intros ? [a4 ->] blocked.
      eapply (add_all valid enough source_ (source C)); rewrite ?elements_tuple;
        [easy | now left | now intros e [? _]%moving%in_moving | exact pins |].
      intros L4 unpinned. apply continue. rewrite concat_app, Forall_app. cbn [concat].
      rewrite app_nil_r.
      split; [easy |]. split.
      * split; [easy |]. repeat constructor; try easy. intros e ? ? ->. auto.
      * exists L4, M3, a4. split; [easy |]. split; [| easy]. apply (table_ext _ _ _ unpinned).
        intros. rewrite pinned_is_sum by easy. lia.
  - rewrite map_length, firstn_all. intros self (? & ? & _). run. apply accepts.
    rewrite too_many. repeat split; easy || lia.
Qed.

End Certificates.

Theorem checker_accepts_only_true_certificates : checker_accepts_only_true_certificates_statement.
Proof.
  intros C reason valid. split; [| now apply certificate_leaves_no_plan].
  apply decides_from_new; [easy |]. intros resources L M a enough ? ?. destruct reason.
  - now apply (overfull_target_is_right valid enough).
  - now apply (deadlock_is_right valid enough).
  - now apply (too_few_moves_is_right valid enough).
Qed.
