(** * What the kernel's arrays hold

    One definition for each use of an array, with a lemma for each way that the kernel changes
    it. The printed code is not mentioned yet. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Python Statements Counting Lists Moves.
Import ListNotations.
Open Scope Z_scope.

Notation size := Python.len.

(** ** [path] and [order]: a list, in the cells from [low] on *)

Fixpoint holds (a : array Z) (low : Z) (l : list Z) : Prop :=
  match l with
  | [] => True
  | x :: rest => cell a low = x /\ holds a (low + 1) rest
  end.

Lemma len_last {A} (l : list A) x : len (l ++ [x]) = len l + 1.
Proof. apply len_app. Qed.

Lemma holds_last a l x : forall low,
  holds a low (l ++ [x]) <-> holds a low l /\ cell a (low + len l) = x.
Proof.
  induction l as [| y l IH]; intro low; cbn [app holds].
  - rewrite len_nil, Z.add_0_r. tauto.
  - rewrite IH, len_cons, Z.add_assoc. tauto.
Qed.

Lemma holds_outside a i x l : forall low,
  holds a low l -> i < low \/ low + len l <= i -> holds (store a i x) low l.
Proof.
  induction l as [| y l IH]; [easy |]. intros low [Hy Hl] Hi.
  rewrite len_cons in Hi. pose proof (len_nonneg l). split; [| apply IH; [easy | lia]].
  cbn. destruct (Z.eqb_spec low i); lia.
Qed.

Lemma holds_push_back a low l i x :
  holds a low l -> i = low + len l -> holds (store a i x) low (l ++ [x]).
Proof.
  intros Hl ->. apply holds_last. split; [apply holds_outside; [easy | lia] |].
  cbn. now rewrite Z.eqb_refl.
Qed.

Lemma holds_push_front a low l i x :
  holds a low l -> i = low - 1 -> holds (store a i x) i (x :: l).
Proof.
  intros Hl ->. split; [cbn; now rewrite Z.eqb_refl |].
  rewrite Z.sub_add. apply holds_outside; [easy | lia].
Qed.

Lemma holds_pop a low high l :
  holds a low l -> high = low + len l -> low <> high ->
  exists front, l = front ++ [cell a (high - 1)] /\ holds a low front.
Proof.
  destruct l as [| x front _] using rev_ind; [rewrite len_nil; lia |].
  rewrite len_last. intros [Hfront <-]%holds_last -> _. exists front.
  split; [do 3 f_equal; lia | easy].
Qed.

Lemma holds_all a l : holds a 0 l -> size a = len l -> elements a = l.
Proof.
  unfold elements. intros Hl ->. unfold len. rewrite Nat2Z.id.
  revert Hl. change 0 with (Z.of_nat 0). generalize O.
  induction l as [| x l IH]; [easy |]. intros low [<- Hl]. cbn. f_equal.
  apply IH. now rewrite Nat2Z.inj_succ.
Qed.

Lemma len_remove e l : NoDup l -> In e l -> len (remove Z.eq_dec e l) = len l - 1.
Proof.
  intros Honce Hin. unfold len. rewrite (Permutation_length (take_out e l Honce Hin)).
  cbn [length]. lia.
Qed.

Section Network.
Variable N : network.

(** ** [first] and [next]: each vertex's unscanned edges, from the greatest down *)

(** e is the greatest edge out of v below [bound], or -1 if there is none. *)
Definition is_greatest (v bound e : Z) : Prop :=
  (e = -1 \/ 0 <= e < bound /\ source N e = v) /\
  forall f, 0 <= f < bound -> source N f = v -> f <= e.

(** The arrays, once [link] has taken the edges below [bound]. *)
Definition linked (bound : Z) (first next free : array Z) : Prop :=
  (forall v, is_greatest v bound (cell first v)) /\
  (forall e, 0 <= e < bound -> is_greatest (source N e) e (cell next e)) /\
  (forall v, cell free v = capacity N v - count bound (fun e => source N e =? v)).

Lemma linked_none first next free :
  (forall v, cell first v = -1) -> (forall v, cell free v = capacity N v) ->
  linked 0 first next free.
Proof.
  intros Hfirst Hfree. repeat split; auto; try lia. intro. rewrite Hfree, count_empty; lia.
Qed.

Lemma linked_more e first next free rest :
  0 <= e -> linked e first next free -> rest = cell free (source N e) - 1 ->
  linked (e + 1) (store first (source N e) e) (store next e (cell first (source N e)))
         (store free (source N e) rest).
Proof.
  (* e is now the greatest edge out of its source, and the one that was comes next. *)
  intros He (Hfirst & Hnext & Hfree) ->. split; [| split]; cbn [cell store].
  - intro v. destruct (Hfirst v) as [Hedge Hmost], (Z.eqb_spec v (source N e)); split; try lia.
    intros f Hf Hv. apply Hmost; [| easy]. assert (f <> e) by congruence. lia.
  - intros f Hf. destruct (Z.eqb_spec f e) as [-> |]; [apply Hfirst | apply Hnext; lia].
  - intro v. rewrite count_succ, !Hfree, (Z.eqb_sym v) by easy.
    destruct (Z.eqb_spec (source N e) v) as [-> |]; cbn [Z.b2z]; lia.
Qed.

(** Lemma 2: an edge is unscanned until the cursor of its source has passed it. *)
Definition cursors (to_scan : list Z) (first next : array Z) : Prop :=
  (forall v, 0 <= cell first v -> is_edge N (cell first v) /\ source N (cell first v) = v) /\
  (forall e, is_edge N e -> is_greatest (source N e) e (cell next e)) /\
  (forall e, In e to_scan <-> is_edge N e /\ e <= cell first (source N e)).

Lemma cursors_at_start first next free :
  linked (edge_count N) first next free -> cursors (range (edge_count N)) first next.
Proof.
  intros (Hfirst & Hnext & _). split; [| split; [exact Hnext |]]; unfold is_edge.
  - intro v. destruct (Hfirst v). lia.
  - intro e. rewrite in_range. split; [| easy]. split; [easy |]. now apply Hfirst.
Qed.

Lemma cursor_finished to_scan first next v :
  cursors to_scan first next -> cell first v < 0 -> forall e, In e to_scan -> source N e <> v.
Proof. intros (_ & _ & Hscan) Hv e [[? _] ?]%Hscan <-. lia. Qed.

Lemma cursor_unfinished to_scan first next v :
  cursors to_scan first next -> 0 <= cell first v ->
  is_edge N (cell first v) /\ source N (cell first v) = v /\ In (cell first v) to_scan.
Proof.
  intros (Hfirst & _ & Hscan) [Hedge Hv]%Hfirst. rewrite Hscan, Hv. auto with zarith.
Qed.

Lemma cursors_advance to_scan first next v :
  cursors to_scan first next -> 0 <= cell first v ->
  cursors (remove Z.eq_dec (cell first v) to_scan) (store first v (cell next (cell first v))) next.
Proof.
  (* [next] skips no edge, so the cursor passes exactly one. *)
  intros (Hfirst & Hnext & Hscan) [Hedge Hv]%Hfirst.
  destruct (Hnext _ Hedge) as [Hbelow Hmost]. rewrite Hv in *.
  split; [| split; [exact Hnext |]]; cbn [cell store]; unfold is_edge in *.
  - intro u. destruct (Z.eqb_spec u v); [lia | apply Hfirst].
  - intro e. rewrite in_without, Hscan. specialize (Hmost e).
    destruct (Z.eqb_spec (source N e) v) as [Hsame |]; [rewrite Hsame in *; lia |].
    intuition congruence.
Qed.

(** ** [free]: the free space of each vertex *)

Definition tracks (place : placement) (free : array Z) : Prop :=
  forall v, cell free v = free_space N place v.

Lemma tracks_at_start first next free :
  linked (edge_count N) first next free -> tracks (source N) free.
Proof. intros (_ & _ & Hfree). exact Hfree. Qed.

Lemma tracks_move place free free' e there :
  tracks place free -> is_edge N e ->
  (forall v, cell free' v = cell free v + Z.b2z (v =? place e) - Z.b2z (v =? there)) ->
  tracks (move place e there) free'.
Proof.
  intros Hfree He Hchange v. rewrite Hchange, Hfree. unfold free_space.
  rewrite load_move, !(Z.eqb_sym v) by exact He. lia.
Qed.

End Network.
