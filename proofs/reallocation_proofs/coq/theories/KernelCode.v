(** * The printed kernel makes ticks

    Kernel.v is printed from kernel.py. Each lemma here walks through one of its methods,
    shows every index in range, and says what the arrays hold afterwards. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Python Hoare Statements Counting KernelView KernelArrays Kernel.
Import ListNotations.
Open Scope Z_scope.

(** Reads each field of an object that has just been built or changed. *)
Ltac fields := cbv beta iota zeta delta [
  source_ target_ free_ first_ next_ path_ lo_ mid_ hi_ order_ done_ root_ pointer_
  free_set first_set next_set path_set lo_set mid_set hi_set order_set done_set root_set
  pointer_set] in *.

Ltac arithmetic :=
  cbn [size cell store filled]; change (@len Z []) with 0; rewrite ?len_last, ?len_cons; lia.

(** Turns the test that was just taken into arithmetic. *)
Ltac test :=
  match goal with H : _ = _ :> bool |- _ =>
    rewrite ?Z.geb_leb, ?Z.gtb_ltb, ?Bool.negb_true_iff, ?Bool.negb_false_iff in H;
    first [ apply Z.eqb_eq in H | apply Z.eqb_neq in H | apply Z.leb_le in H
          | apply Z.leb_gt in H | apply Z.ltb_lt in H | apply Z.ltb_ge in H ]
  end.

(** Goes on to the next [if] or [return], and shows each index on the way to be in range. *)
Ltac straight := repeat (apply ensures_require; [apply inside_iff; arithmetic |]).
Ltac branch := straight; apply ensures_if; intro; test.
Ltac finish := straight; apply ensures_return.

Section Network.
Variable N : network.
Hypothesis precondition : kernel_precondition N.

Notation n := (vertex_count N).
Notation m := (edge_count N).

Definition table (length : Z) (f : Z -> Z) : array Z := {| size := length; cell := f |}.

(** What never changes. *)
Definition has_shape (k : object) : Prop :=
  source_ k = table m (source N) /\ target_ k = table m (target N) /\
  size (free_ k) = n /\ size (first_ k) = n /\ size (next_ k) = m /\
  size (path_ k) = 2 * m /\ size (order_ k) = m.

Lemma ends_in_range e : 0 <= e < m -> 0 <= source N e < n /\ 0 <= target N e < n.
Proof. apply precondition. Qed.

(** ** Before the search *)

Definition is_linking (bound : Z) (k : object) : Prop :=
  has_shape k /\ linked N bound (first_ k) (next_ k) (free_ k) /\
  lo_ k = m /\ mid_ k = m /\ hi_ k = m /\ done_ k = 0 /\ root_ k = 0 /\ pointer_ k = 0.

Lemma new_is_linking :
  ensures (new (table n (capacity N)) (table m (source N)) (table m (target N)) filled)
          (is_linking 0).
Proof.
  destruct precondition as (Hn & Hm & _). unfold new, is_linking, has_shape, table. finish. fields.
  split; [| split; [now apply linked_none |]]; repeat split; arithmetic.
Qed.

Lemma link_links e k :
  0 <= e < m -> is_linking e k -> ensures (link_ k e) (fun '(k, _) => is_linking (e + 1) k).
Proof.
  intros He ((Hs & Ht & Hsizes) & Hlinked & Hrest). pose proof (ends_in_range e He).
  destruct k. unfold link_, is_linking, has_shape, table in *. fields. rewrite Hs. finish.
  split; [easy | split; [| easy]]. apply linked_more; easy || arithmetic.
Qed.

(** ** The search *)

(** The last line is why [path] is long enough: it has a cell at the front for each rotation to
    come, and one at the back for each scan. *)
Definition represents (c : view) (k : object) : Prop :=
  has_shape k /\
  cursors N (to_scan c) (first_ k) (next_ k) /\
  tracks N (placed c) (free_ k) /\
  holds (path_ k) (lo_ k) (walked c) /\
  holds (order_ k) 0 (moved c) /\
  root_ k = root c /\ pointer_ k = here c /\
  hi_ k = lo_ k + len (walked c) /\ mid_ k = lo_ k + turned c /\ lo_ k <= mid_ k <= hi_ k /\
  done_ k = len (moved c) /\ len (to_scan c) + len (walked c) + len (moved c) = m /\
  len (to_scan c) + hi_ k - mid_ k <= lo_ k /\ hi_ k + len (to_scan c) <= 2 * m.

Lemma linked_represents k : is_linking m k -> represents (first_view N) k.
Proof.
  intros (Hshape & Hlinked & Hrest). destruct precondition as (_ & Hm & _).
  assert (len (range m) = m) by (unfold len, range; rewrite map_length, seq_length; lia).
  unfold represents. cbn [first_view placed to_scan walked turned moved root here holds].
  split; [easy |]. split; [eapply cursors_at_start, Hlinked |].
  split; [eapply tracks_at_start, Hlinked | arithmetic].
Qed.

(** Leaves what is said of [first], [free], [path] and [order], unless it is known already. *)
Ltac arrays :=
  cbn [placed to_scan walked turned moved root here];
  refine (conj _ (conj _ (conj _ (conj _ (conj _ _)))));
  [repeat split; assumption | try assumption .. | arithmetic].

Lemma step_ticks c k :
  is_sane N c -> represents c k ->
  ensures (step_ k) (fun '(k, case) => exists c', tick N c case c' /\ represents c' k).
Proof.
  (* The branches of [step], in its order. *)
  intros [Hroot Hhere Honce Hlast] Hk. pose proof Hk as Hsame.
  destruct Hk as (Hshape & Hcursors & Hfree & Hpath & Horder & Hr & Hp & Hnumbers).
  destruct Hshape as (Hs & Ht & ? & ? & ? & ? & ?).
  pose proof (len_nonneg (to_scan c)). pose proof (len_nonneg (moved c)).
  destruct k as [sources targets free first next path lo mid hi order done rt pt].
  unfold step_, represents, has_shape, table, is_vertex in *. fields. subst sources targets rt pt.

  branch.
  { finish. exists c. split; [apply tick_done; lia | exact Hsame]. }

  specialize (Hhere ltac:(lia)). branch.
  { (* (I) *) clear Hsame.
    destruct (cursor_unfinished N _ _ _ (here c) Hcursors) as (He & Hsource & Hin); [lia |].
    pose proof (len_remove _ _ Honce Hin).
    pose proof (len_nonneg (remove Z.eq_dec (cell first (here c)) (to_scan c))).
    unfold is_edge in He. finish.
    eexists. split; [apply (tick_scan N c (cell first (here c))); assumption || lia |]. arrays.
    - apply cursors_advance; [assumption | lia].
    - apply holds_push_back; [assumption | lia]. }

  assert (Hfinished : is_finished N c (here c)).
  { refine (cursor_finished N _ _ _ _ Hcursors _). lia. }
  branch.
  { (* (IV) *) clear Hsame.
    assert (Hempty : walked c = []) by (apply length_zero_iff_nil; unfold len in Hnumbers; lia).
    rewrite Hempty in Hnumbers. change (len []) with 0 in Hnumbers. finish.
    eexists. split; [apply tick_next_search; assumption || lia |]. now arrays. }

  destruct (holds_pop path lo hi _ Hpath) as (front & Hwalked & Hfront); [lia.. |].
  destruct (Hlast _ _ Hwalked) as (He & Hplace & Htarget). pose proof (ends_in_range _ He) as Hends.
  rewrite Hwalked, len_last in Hnumbers. pose proof (len_nonneg front). pose proof (Hfree (here c)).
  unfold is_edge in He. branch.
  { (* (II) *) clear Hsame. finish.
    eexists. split; [eapply tick_move; try eassumption; unfold is_free; lia |]. arrays.
    - apply (tracks_move N _ free); [assumption.. |]. rewrite Hplace, Htarget. clear.
      cbn [cell store]. generalize (here c), (source N (cell path (hi - 1))).
      intros w u v.
      repeat match goal with |- context [?a =? ?b] => destruct (Z.eqb_spec a b) end;
        cbn [Z.b2z]; subst; try congruence; lia.
    - apply holds_push_back; [assumption | lia]. }

  assert (Hfull : ~ is_free N c (here c)) by (unfold is_free; lia).
  branch.
  { (* (III) *) clear Hsame. finish.
    eexists. split; [eapply tick_rotate; try eassumption; lia |]. arrays.
    apply holds_push_front with lo; [assumption | lia]. }

  finish. exists c. split; [| exact Hsame].
  apply tick_stuck; try assumption; rewrite Hwalked; [now destruct front | arithmetic].
Qed.

End Network.
