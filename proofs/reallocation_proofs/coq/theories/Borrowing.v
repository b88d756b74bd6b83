(** * Borrowing a place

    How a cycle of items, all in full warehouses, is moved in the middle of another plan: one
    item parks, the others follow the free place round the cycle, and the first comes out again.
    Every load is then what it was, so the other plan goes on as if nothing had happened. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements Counting Moves.
Import ListNotations.
Open Scope Z_scope.

Section Borrowing.
Variable N : network.
Hypothesis Hinstance : is_instance N.

Definition items (moves : plan) : list Z := map fst moves.

Lemma after_others moves e : ~ In e (items moves) -> forall p, after p moves e = p e.
Proof.
  induction moves as [| [x there] rest IH]; cbn; [easy |]. intros Hout p.
  rewrite IH, move_other; auto.
Qed.

Lemma after_ext moves e : forall p q, q e = p e -> after q moves e = after p moves e.
Proof.
  induction moves as [| [x there] rest IH]; cbn; [easy |]. intros p q Hsame.
  apply IH. unfold move. now rewrite Hsame.
Qed.

(** Moves see only the loads, and where their own items are. *)
Lemma legal_ext moves : forall p q,
  (forall v, load N q v = load N p v) -> (forall e, In e (items moves) -> q e = p e) ->
  legal N p moves -> legal N q moves.
Proof.
  induction moves as [| [e there] rest IH]; cbn; [easy |]. intros p q Hloads Hitems [Hmove Hrest].
  split.
  - unfold can_move, free_space. rewrite Hloads, Hitems; auto.
  - apply (IH (move p e there)); [| | exact Hrest].
    + intros v. rewrite !load_move, Hloads, Hitems by (apply Hmove || auto). reflexivity.
    + intros x Hx. unfold move. rewrite Hitems; auto.
Qed.

Definition has_room_sometime (p : placement) (moves : plan) (v : Z) : Prop :=
  exists first rest, moves = first ++ rest /\ free_space N (after p first) v >= 1.

(** A vertex has a free place just before an item arrives, and just after one leaves. *)
Lemma room_comes_by e v moves : forall p,
  is_vertex N v -> within_capacity N p -> legal N p moves ->
  ~ (p e = v <-> after p moves e = v) -> has_room_sometime p moves v.
Proof.
  induction moves as [| [x there] moves IH]; cbn [legal after]; [tauto |].
  intros p Hv Hfits [Hmove Hlegal] Hchanges.
  destruct (Z.eq_dec there v) as [<- | Harrives].
  { exists [], ((x, there) :: moves). split; [reflexivity | apply Hmove]. }
  destruct (Z.eq_dec (p x) v) as [<- | Hleaves].
  { exists [(x, there)], moves. split; [reflexivity | now apply move_leaves_room]. }
  destruct (IH (move p x there)) as (first & rest & -> & Hroom); auto using move_fits.
  - unfold move at 1. destruct (Z.eqb_spec e x); subst; tauto.
  - now exists ((x, there) :: first), rest.
Qed.

(** The direct Moves of these edges, last first. *)
Fixpoint backwards (edges : list Z) : plan :=
  match edges with
  | [] => []
  | e :: rest => backwards rest ++ [(e, target N e)]
  end.

Lemma after_backwards p edges : after p (backwards edges) = deliver N p edges.
Proof. induction edges as [| e rest IH]; cbn; [| rewrite after_app, IH]; reflexivity. Qed.

Lemma len_backwards edges : len (backwards edges) = len edges.
Proof. induction edges; cbn [backwards]; autorewrite with len; lia. Qed.

Lemma items_backwards edges : items (backwards edges) = rev edges.
Proof. unfold items. induction edges as [| e rest IH]; cbn; [| rewrite map_app, IH]; easy. Qed.

(** Each Move frees the place that the next one needs. *)
Lemma backwards_is_legal p w edges :
  within_capacity N p -> free_space N p w >= 1 -> NoDup edges -> waiting N p edges ->
  forall u, walk N u edges w ->
  legal N p (backwards edges) /\ free_space N (deliver N p edges) u >= 1.
Proof.
  intros Hfits Hroom. induction 1 as [| e rest Hnew _ IH]; intros Hwaits u; [now intros -> |].
  intros [<- Hwalk].
  destruct (IH (fun x Hx => Hwaits x (in_cons e _ _ Hx)) _ Hwalk) as [Hlegal Hfree].
  destruct (Hwaits e (in_eq _ _)) as [He Hhome]. rewrite <- (deliver_out N p rest e Hnew) in Hhome.
  assert (Hmove : can_move N (deliver N p rest) e (target N e)).
  { apply can_deliver; auto. rewrite Hhome. apply He. }
  split.
  - cbn [backwards]. now rewrite legal_app, after_backwards.
  - rewrite <- Hhome. apply move_leaves_room; [| rewrite Hhome; now apply source_is_vertex | easy].
    rewrite <- after_backwards. now apply legal_fits.
Qed.

(** The Moves that turn the cycle [e :: others], with e parked meanwhile. *)
Definition turn (e parking : Z) (others : list Z) : plan :=
  (e, parking) :: backwards others ++ [(e, target N e)].

Lemma len_turn e parking others : len (turn e parking others) = len (e :: others) + 1.
Proof. unfold turn. autorewrite with len. rewrite len_backwards. lia. Qed.

Lemma items_turn e parking others x : In x (items (turn e parking others)) <-> In x (e :: others).
Proof.
  unfold turn, items. cbn. rewrite map_app, in_app_iff. fold (items (backwards others)).
  rewrite items_backwards, <- in_rev. cbn. tauto.
Qed.

Lemma after_turn p e parking others x :
  after p (turn e parking others) x = deliver N p (e :: others) x.
Proof.
  cbn. rewrite after_app. cbn. unfold move at 1 3. destruct (Z.eqb_spec x e); [reflexivity |].
  fold (deliver N p others). rewrite <- after_backwards. now apply after_ext, move_other.
Qed.

(** Parking e frees a place at its source. The others carry that place back round the cycle, to
    the target of e. *)
Lemma turn_is_legal p e parking others :
  within_capacity N p -> NoDup (e :: others) -> waiting N p (e :: others) ->
  walk N (target N e) others (source N e) ->
  may_go N e (source N e) parking -> parking <> target N e -> free_space N p parking >= 1 ->
  legal N p (turn e parking others).
Proof.
  intros Hfits [Hnew Hnodup]%NoDup_cons_iff Hwaits Hwalk Hmay Haway Hroom.
  destruct (Hwaits e (in_eq _ _)) as [He Hhome].
  assert (Hpark : can_move N p e parking) by (unfold can_move; rewrite Hhome; now destruct He).
  destruct (backwards_is_legal (move p e parking) (source N e) others) with (u := target N e)
    as [Hlegal Hfree]; auto using move_fits.
  - rewrite <- Hhome. apply move_leaves_room; auto. rewrite Hhome. now apply source_is_vertex.
  - intros x Hx. rewrite move_other by congruence. apply Hwaits. now right.
  - split; [exact Hpark |]. rewrite legal_app, after_backwards. split; [exact Hlegal |].
    split; [| exact I]. apply can_deliver; auto. now rewrite deliver_out, move_same.
Qed.

(** Turn the cycle at a moment when the place to park is free. *)
Lemma borrow_a_place moves e parking others :
  let cycle := e :: others in
  legal N (source N) moves -> has_room_sometime (source N) moves parking ->
  NoDup cycle -> walk N (target N e) others (source N e) ->
  (forall x, In x cycle -> is_moving N x /\ ~ In x (items moves)) ->
  may_go N e (source N e) parking -> parking <> target N e ->
  exists longer,
    legal N (source N) longer /\ len longer = len moves + len cycle + 1 /\
    (forall x, In x (items longer) -> In x (items moves) \/ In x cycle) /\
    (forall x, after (source N) longer x = deliver N (after (source N) moves) cycle x).
Proof.
  intros cycle Hlegal (first & rest & -> & Hroom) Hnodup Hwalk Hcycle Hmay Haway.
  apply legal_app in Hlegal as [Hfirst Hrest]. unfold items in *.
  setoid_rewrite map_app in Hcycle. setoid_rewrite in_app_iff in Hcycle.
  set (p := after (source N) first) in *.
  assert (Hwaits : waiting N p cycle).
  { intros x [Hx Hout]%Hcycle. split; [exact Hx | apply after_others; tauto]. }
  exists (first ++ turn e parking others ++ rest). split; [| split; [| split]].
  - rewrite !legal_app. fold p. split; [exact Hfirst |]. split.
    { apply turn_is_legal; auto. apply legal_fits; [apply Hinstance | exact Hfirst]. }
    apply (legal_ext rest p); [| | exact Hrest].
    + intros v. rewrite (load_ext N _ (deliver N p cycle)) by (intros; now rewrite after_turn).
      rewrite (load_deliver N p cycle (source N e) (source N e)); [lia | now split | easy | easy].
    + intros x Hx. rewrite after_turn. apply deliver_out. intros Hin%Hcycle. tauto.
  - rewrite !len_app, len_turn. fold cycle. lia.
  - intros x. rewrite !map_app, !in_app_iff, (items_turn e parking others x). tauto.
  - intros x. rewrite !after_app. fold p. destruct (in_dec Z.eq_dec x cycle) as [Hin | Hout].
    + rewrite after_others, after_turn, !deliver_in; auto. apply Hcycle in Hin. tauto.
    + rewrite deliver_out by exact Hout. apply after_ext. rewrite after_turn. now apply deliver_out.
Qed.

End Borrowing.
