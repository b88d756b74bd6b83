(** * What Moves do to a placement

    The one idea here: when an item moves along its edge, a free place moves the other way. So
    moving a whole walk, last edge first, takes a free place from its end to its start. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements Counting.
Import ListNotations.
Open Scope Z_scope.

Section Moves.
Variable N : network.

Lemma in_moving_edges e : In e (moving_edges N) <-> is_moving N e.
Proof.
  unfold moving_edges. now rewrite filter_In, in_range, Bool.negb_true_iff, Z.eqb_neq.
Qed.

Lemma moving_edges_NoDup : NoDup (moving_edges N).
Proof. apply NoDup_filter, range_NoDup. Qed.

Lemma source_is_vertex e : is_instance N -> is_moving N e -> is_vertex N (source N e).
Proof. intros [Hends _] [He _]. now apply Hends. Qed.

Lemma target_is_vertex e : is_instance N -> is_moving N e -> is_vertex N (target N e).
Proof. intros [Hends _] [He _]. now apply Hends. Qed.

Lemma within_limit_le few many : few <= many -> within_limit N many -> within_limit N few.
Proof. unfold within_limit. destruct (max_moves N); [lia | trivial]. Qed.

(** ** Loads *)

Lemma load_le p q v :
  (forall e, is_edge N e -> p e = v -> q e = v) -> load N p v <= load N q v.
Proof. intros Hsub. apply count_le. intros e He. rewrite !Z.eqb_eq. now apply Hsub. Qed.

Lemma load_ext p q v :
  (forall e, is_edge N e -> (p e = v <-> q e = v)) -> load N p v = load N q v.
Proof. intros Hsame. apply Z.le_antisymm; apply load_le; intros e He; now apply Hsame. Qed.

(** If q keeps at v all that p has there, and v is no fuller, then q has nothing else there. *)
Lemma same_items p q v :
  (forall e, is_edge N e -> p e = v -> q e = v) -> load N q v <= load N p v ->
  forall e, is_edge N e -> q e = v -> p e = v.
Proof.
  intros Hsub Hle e He Hq. apply Z.eqb_eq.
  apply (count_subset_is_all _ (fun e => p e =? v) (fun e => q e =? v)) with (3 := He).
  - intros i Hi. rewrite !Z.eqb_eq. now apply Hsub.
  - exact Hle.
  - now apply Z.eqb_eq.
Qed.

(** ** One Move *)

Lemma move_same p e there : move p e there e = there.
Proof. unfold move. now rewrite Z.eqb_refl. Qed.

Lemma move_other p e there other : other <> e -> move p e there other = p other.
Proof. unfold move. now intros ->%Z.eqb_neq. Qed.

Lemma load_move p e there v :
  is_edge N e -> load N (move p e there) v = load N p v - Z.b2z (p e =? v) + Z.b2z (there =? v).
Proof.
  intros He. unfold load. rewrite (count_update _ (fun i => p i =? v) _ e He).
  - now rewrite move_same.
  - intros i _ Hother. now rewrite move_other.
Qed.

Lemma move_fits p e there :
  within_capacity N p -> can_move N p e there -> within_capacity N (move p e there).
Proof.
  intros Hfits (He & _ & Hroom) v Hv. specialize (Hfits v Hv).
  rewrite load_move by exact He. unfold free_space in Hroom.
  destruct (p e =? v), (Z.eqb_spec there v); subst; cbn; lia.
Qed.

Lemma move_leaves_room p e there :
  within_capacity N p -> is_vertex N (p e) -> can_move N p e there ->
  free_space N (move p e there) (p e) >= 1.
Proof.
  intros Hfits Hv (He & (_ & Haway & _) & _). specialize (Hfits _ Hv).
  unfold free_space. rewrite load_move, Z.eqb_refl by exact He.
  destruct (Z.eqb_spec there (p e)); cbn; lia.
Qed.

Lemma can_deliver p e :
  is_instance N -> is_moving N e -> p e <> target N e -> free_space N p (target N e) >= 1 ->
  can_move N p e (target N e).
Proof.
  intros Hinstance He Haway Hroom. pose proof (target_is_vertex e Hinstance He).
  unfold can_move, may_go. destruct He. tauto.
Qed.

(** ** Several Moves *)

Lemma after_app p first rest : after p (first ++ rest) = after (after p first) rest.
Proof. revert p. induction first as [| [e there] first IH]; cbn; auto. Qed.

Lemma legal_app p first rest :
  legal N p (first ++ rest) <-> legal N p first /\ legal N (after p first) rest.
Proof.
  revert p. induction first as [| [e there] first IH]; intros p; cbn; [| rewrite IH]; tauto.
Qed.

(** What every legal Move keeps true is still true after any number of them. *)
Lemma legal_keeps (holds : placement -> Prop) :
  (forall p e there, holds p -> can_move N p e there -> holds (move p e there)) ->
  forall moves p, holds p -> legal N p moves -> holds (after p moves).
Proof.
  intros Hstep. induction moves as [| [e there] rest IH]; cbn; intuition.
Qed.

Lemma legal_fits moves p :
  within_capacity N p -> legal N p moves -> within_capacity N (after p moves).
Proof. apply legal_keeps, move_fits. Qed.

(** ** Walks *)

Lemma walk_app u first rest w :
  walk N u (first ++ rest) w <-> exists v, walk N u first v /\ walk N v rest w.
Proof.
  revert u. induction first as [| e first IH]; intros u; cbn.
  - split; [eauto | now intros (v & -> & Hrest)].
  - rewrite IH. firstorder.
Qed.

Lemma walk_snoc u front e w :
  walk N u (front ++ [e]) w <-> walk N u front (source N e) /\ target N e = w.
Proof.
  rewrite walk_app. cbn. split; [now intros (v & Hfront & <- & Hend) | intuition eauto].
Qed.

(** A cycle may be started at any of its edges. *)
Lemma rotate_cycle v front e back :
  walk N v (front ++ e :: back) v -> walk N (source N e) ((e :: back) ++ front) (source N e).
Proof.
  intros (u & Hfront & <- & Hback)%walk_app. apply walk_app. now exists v.
Qed.

(** In a cycle, another edge starts where each edge ends. *)
Lemma cycle_goes_on v edges e :
  walk N v edges v -> In e edges -> exists next, In next edges /\ source N next = target N e.
Proof.
  intros Hcycle (front & back & ->)%in_split. apply rotate_cycle in Hcycle as [_ Hrest].
  destruct back as [| next back]; [destruct front as [| next front] |]; cbn in Hrest.
  - exists e. cbn. auto.
  - exists next. cbn. tauto.
  - exists next. rewrite in_app_iff. cbn. tauto.
Qed.

(** The placement in which the items of these edges are at their targets. *)
Definition deliver (p : placement) (edges : list Z) : placement :=
  fold_right (fun e q => move q e (target N e)) p edges.

Lemma deliver_in p edges e : In e edges -> deliver p edges e = target N e.
Proof.
  induction edges as [| first rest IH]; cbn; [easy |]. unfold move.
  destruct (Z.eqb_spec e first); subst; intuition congruence.
Qed.

Lemma deliver_out p edges e : ~ In e edges -> deliver p edges e = p e.
Proof.
  induction edges as [| first rest IH]; cbn; [easy |]. intros Hout. rewrite move_other; auto.
Qed.

(** The items of these edges have not left their sources yet. *)
Definition waiting (p : placement) (edges : list Z) : Prop :=
  forall e, In e edges -> is_moving N e /\ p e = source N e.

(** Delivering a trail from u to w takes one item from u and brings one to w. Every vertex on
    the way loses an item for each that it gains. *)
Lemma load_deliver p edges u w v :
  walk N u edges w -> NoDup edges -> waiting p edges ->
  load N (deliver p edges) v = load N p v - Z.b2z (u =? v) + Z.b2z (w =? v).
Proof.
  revert u. induction edges as [| e rest IH]; intros u Hwalk Hnodup Hwait.
  - cbn in *. subst. lia.
  - destruct Hwalk as [<- Hwalk]. apply NoDup_cons_iff in Hnodup as [Hnew Hnodup].
    destruct (Hwait e (in_eq _ _)) as [[He _] Hhome].
    change (deliver p (e :: rest)) with (move (deliver p rest) e (target N e)).
    rewrite load_move, deliver_out, Hhome, (IH (target N e)); auto; [lia |].
    intros other Hother. apply Hwait. now right.
Qed.

End Moves.
