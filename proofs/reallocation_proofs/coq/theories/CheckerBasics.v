(** * The checker's small methods

    [add], [room], [fits] and [may_go] compute what their names say, as long as the checker's
    table holds the true loads. *)

From Coq Require Import ZArith List Bool Lia ZifyBool.
From Reallocation Require Import Python Hoare ClusterStatements ClusterLoads.
From Reallocation Require Import Checker CheckerStatements.
Import ListNotations.
Open Scope Z_scope.

(** A checker for C, with its loads, places, marks, traffic and [at]. *)
Notation checker C L P M T a :=
  (Build_object (vertex_count C) (source C) (target C) (capacity C) (needs C) (via C) L P M T a).

(** ** Stepping through printed code *)

Arguments load_set !_ _ /.
Arguments place_set !_ _ /.
Arguments marked_set !_ _ /.
Arguments traffic_set !_ _ /.
Arguments at_set !_ _ /.

Ltac fields :=
  cbn [vertex_count_ source_ target_ capacity_ needs_ via_ load_ place_ marked_ traffic_ at_
       load_set place_set marked_set traffic_set at_set].

Ltac arithmetic := unfold inside, is_edge, is_vertex in *; cbn [len store filled]; lia.

(** Runs up to the next loop or call, and shows each index on the way to be in range. *)
Ltac run :=
  fields;
  lazymatch goal with
  | |- ensures (require _ _) _ => apply ensures_require; [arithmetic | run]
  | |- ensures (if _ then _ else _) _ => apply ensures_if; intro; run
  | |- ensures (Some _) _ => apply ensures_return
  | _ => idtac
  end.

(** [method] leaves the checker as it is, and its result satisfies P. *)
Definition returns {T} (method : option (object * T)) (self : object) (P : T -> Prop) : Prop :=
  ensures method (fun '(afterwards, result) => afterwards = self /\ P result).

Lemma ensures_ask {T R} method self (P : T -> Prop) (rest : object -> T -> option R) Q :
  returns method self P -> (forall result, P result -> ensures (rest self result) Q) ->
  ensures (call method rest) Q.
Proof. intros spec ?. apply (ensures_call _ _ _ _ spec). intros ? ? [-> ?]. auto. Qed.

Tactic Notation "ask" uconstr(spec) :=
  eapply ensures_ask; [eapply spec; eauto; arithmetic | cbv beta].

Lemma ensures_range {S R} (I : Z -> S -> Prop) low high state body rest (Q : R -> Prop) :
  low <= high -> I low state ->
  (forall i state next, low <= i < high -> I i state ->
     (forall state, I (i + 1) state -> ensures (next state) Q) -> ensures (body state i next) Q) ->
  (forall state, I high state -> ensures (rest state) Q) ->
  ensures (for_each (range low high) state body rest) Q.
Proof.
  intros ? ? turn finish. apply (ensures_for (fun i => I (low + i))); cbn; [lia | | |].
  - now rewrite Z.add_0_r.
  - intros i now next ? ?. rewrite Z.add_assoc. apply turn; [lia | easy].
  - now replace (low + _) with high by lia.
Qed.

(** A loop that goes on for as long as its items are [good]. *)
Lemma ensures_scan {A S R} (I : S -> Prop) (good : A -> Prop) items state body rest
    (Q : R -> Prop) :
  I state ->
  (forall item state next, In item (elements items) -> I state ->
     (forall state, I state -> good item -> ensures (next state) Q) ->
     ensures (body state item next) Q) ->
  (forall state, I state -> (forall item, In item (elements items) -> good item) ->
     ensures (rest state) Q) ->
  ensures (for_each items state body rest) Q.
Proof.
  intros ? turn finish.
  apply (ensures_for_list (fun seen state => I state /\ forall x, In x seen -> good x)); [easy | |].
  - intros seen item later now next split [? ?] continue.
    apply turn; [rewrite split; auto with datatypes | easy |]. intros. apply continue.
    split; [easy |]. intros x [| [<- | []]]%in_app_or; auto.
  - intros ? []. auto.
Qed.

Lemma elements_tuple {A} (filler : A) items : elements (tuple filler items) = items.
Proof.
  apply (nth_ext _ _ filler filler); rewrite elements_length; cbn; unfold count; [lia |].
  intros i ?. rewrite elements_nth by easy. cbn. now rewrite Nat2Z.id.
Qed.

Lemma limit_iff number most :
  at_most 0 most -> at_most number most <-> ~ 0 <= limit most < number.
Proof. destruct most; cbn; lia. Qed.

(** ** What the checker's arrays hold *)

Section Basics.
Context {C : cluster} {resources : Z}.
Hypothesis valid : is_cluster C.
Hypothesis enough : has_resources C resources.
Let the_sizes := sizes C valid.
Let the_lengths := lengths C valid.

Definition table (L : array Z) (loads : Z -> Z -> Z) : Prop :=
  len L = resources * vertex_count C /\
  forall r v, 0 <= r < resources -> is_vertex C v -> L.[r * vertex_count C + v] = loads r v.

Definition marks (M : array Z) (items : list Z) : Prop :=
  len M = len (source C) /\ forall e, is_edge C e -> M.[e] = 1 <-> In e items.

(** What some items weigh at v, if [home] says where each is. *)
Definition weight (home : array Z) (items : list Z) (r v : Z) : Z :=
  total (fun e => if home.[e] =? v then need C r e else 0) items.

Lemma table_ext L loads same : table L loads -> (forall r v, loads r v = same r v) -> table L same.
Proof. intros [? holds] equal. split; [easy |]. intros. now rewrite holds. Qed.

Lemma marks_store M items e : marks M items -> marks (store M e 1) (items ++ [e]).
Proof.
  intros [? marked]. split; [easy |]. intros x edge. rewrite in_app_iff, <- (marked x edge). cbn.
  destruct (Z.eqb_spec x e); lia.
Qed.

Lemma listed_resource e r amount :
  is_edge C e -> In (r, amount) (needs_of C e) -> 0 <= r < resources.
Proof. intros edge listed. split; [eapply amounts | eapply enough]; eauto. Qed.

Lemma cell_in_table r v :
  0 <= r < resources -> is_vertex C v -> 0 <= r * vertex_count C + v < resources * vertex_count C.
Proof. unfold is_vertex. nia. Qed.

Lemma cells_differ r v r' v' :
  is_vertex C v -> is_vertex C v' ->
  (r * vertex_count C + v =? r' * vertex_count C + v') = (r' =? r) && (v' =? v).
Proof. unfold is_vertex. intros. destruct (Z.lt_trichotomy r r') as [| [-> |]]; nia. Qed.

(** ** The methods *)

Lemma add_is_right L P M T a loads e v sign :
  table L loads -> is_edge C e -> is_vertex C v ->
  ensures (add_ (checker C L P M T a) e v sign) (fun '(self, _) =>
    exists L', self = checker C L' P M T a /\
    table L' (fun r w => loads r w + sign * (if v =? w then need C r e else 0))).
Proof.
  intros holds edge vertex. unfold add_. run.
  apply (ensures_for_list (fun seen self => exists L', self = checker C L' P M T a /\
    table L' (fun r w => loads r w + sign *
      if v =? w then total (fun '(listed, amount) => if listed =? r then amount else 0) seen
      else 0))).
  - exists L. split; [easy |]. apply (table_ext _ _ _ holds). intros. destruct (v =? _); cbn; lia.
  - intros seen [r amount] later ? next split (L' & -> & size & cells) continue.
    assert (0 <= r < resources).
    { apply (listed_resource e r amount edge). unfold needs_of. rewrite split. apply in_elt. }
    pose proof (cell_in_table r v ltac:(easy) vertex). run. apply continue.
    eexists. split; [easy |]. split; [easy |]. intros r' w ? ?. cbn [cell store].
    rewrite cells_differ, !cells, total_last by easy.
    destruct (Z.eqb_spec r r') as [<- |], (Z.eqb_spec v w) as [<- |]; rewrite ?Z.eqb_refl;
      cbn [andb]; lia.
  - intros self ?. now run.
Qed.

(** The loop [for edge in items: self.add(edge, home[edge], sign)]. *)
Lemma add_all {R} (field : object -> array Z) home items sign L P M T a loads rest (Q : R -> Prop) :
  (forall L, field (checker C L P M T a) = home) -> home = source C \/ home = target C ->
  (forall e, In e (elements items) -> is_edge C e) -> table L loads ->
  (forall L', table L' (fun r v => loads r v + sign * weight home (elements items) r v) ->
     ensures (rest (checker C L' P M T a)) Q) ->
  ensures (for_each items (checker C L P M T a) (fun self e next =>
    require (inside (field self) e)
      (call (add_ self e (field self).[e] sign) (fun self _ => next self)))
    rest) Q.
Proof.
  intros is_home which all_edges holds finish.
  apply (ensures_for_list (fun seen self => exists L', self = checker C L' P M T a /\
    table L' (fun r v => loads r v + sign * weight home seen r v))).
  - exists L. split; [easy |]. apply (table_ext _ _ _ holds). cbn. lia.
  - intros seen e later ? next split (L' & -> & so_far) continue. rewrite is_home.
    assert (is_edge C e) as edge by (apply all_edges; rewrite split; apply in_elt).
    assert (len home = len (source C) /\ is_vertex C home.[e]) as []
      by (destruct (ends C valid e edge), which; subst; tauto).
    run. eapply ensures_call; [apply add_is_right; eauto |]. intros ? _ (L'' & -> & added).
    apply continue. exists L''. split; [easy |]. apply (table_ext _ _ _ added).
    intros. unfold weight. rewrite total_last. lia.
  - intros ? (? & -> & ?). auto.
Qed.

Lemma room_is_right L P M T a loads r v :
  table L loads -> 0 <= r < resources -> is_vertex C v ->
  returns (room_ (checker C L P M T a) r v) (checker C L P M T a)
    (fun room => room = capacity_of C r v - loads r v).
Proof.
  intros [size cells] resource vertex. pose proof (cell_in_table r v resource vertex).
  pose proof (rows C valid r). unfold returns, room_. run. now rewrite cells.
Qed.

(** [items v] lists what the table counts at v. *)
Lemma fits_is_right L P M T a items e v :
  table L (fun r v => load C (items v) r) -> is_edge C e -> is_vertex C v ->
  returns (fits_ (checker C L P M T a) e v) (checker C L P M T a)
    (fun fits => fits = true <-> has_room C (items v ++ [e]) e v).
Proof.
  intros holds edge vertex. unfold returns, fits_. run.
  apply (ensures_scan (eq (checker C L P M T a))
           (fun '(r, _) => load C (items v ++ [e]) r <= capacity_of C r v)); [easy | |].
  - intros [r amount] ? next listed <- continue.
    pose proof (listed_resource e r amount edge listed).
    assert (load C (items v ++ [e]) r = load C (items v) r + amount)
      by now rewrite load_last, (need_listed C valid e r amount).
    ask room_is_right. intros ? ->. run.
    + split; [easy |]. split; [easy |]. intros room. apply room in listed. lia.
    + apply continue; [easy | lia].
  - intros ? <- all_fit. run. split; [easy |]. split; [| easy]. now intros _ r amount ?%all_fit.
Qed.

Lemma may_go_is_right L P M T a e there :
  len P = len (source C) -> is_edge C e ->
  returns (may_go_ (checker C L P M T a) e there) (checker C L P M T a)
    (fun may => may = true <-> may_go C e P.[e] there).
Proof.
  intros. unfold returns, may_go_, may_go, is_vertex. change ANYWHERE_ with anywhere.
  run; (split; [easy |]); rewrite <- !contains_iff; lia.
Qed.

End Basics.

Arguments table : clear implicits.
Arguments marks : clear implicits.
Arguments weight : clear implicits.

(** The outcome of a whole check: OK exactly when [claim] is true. *)
Definition verdict (claim : Prop) (outcome : object * Z) : Prop := snd outcome = OK_ <-> claim.

Lemma refuses claim self code : code <> OK_ -> ~ claim -> verdict claim (self, code).
Proof. unfold verdict. tauto. Qed.

Lemma accepts (claim : Prop) self : claim -> verdict claim (self, OK_).
Proof. unfold verdict. tauto. Qed.

(** A new checker has no load, no mark and no traffic. *)
Lemma decides_from_new C method claim :
  is_cluster C ->
  (forall resources L M a, has_resources C resources -> table C resources L (fun _ _ => 0) ->
     marks C M [] ->
     ensures (method (checker C L (source C) M (filled (vertex_count C) 0) a)) (verdict claim)) ->
  decides C method claim.
Proof.
  intros [[] _ _ _ _ _ _] correct resources enough. eexists.
  edestruct correct as ([afterwards code] & ? & ?); [exact enough | | | exists afterwards, code].
  3: split; [reflexivity | split; eassumption].
  - destruct enough. split; [cbn; nia | easy].
  - split; cbn; lia.
Qed.
