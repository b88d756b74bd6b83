(** * What stays true while the search runs

    Lemmas 1 to 3 of docs/why-it-works.md, for rules (I)-(IV) with every choice open. They hold
    on any network that keeps the Vacancy Rule, whether or not it has a plan. Lemma 3 comes
    first, because the proof of the invariant needs it. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves.
Import ListNotations.
Open Scope Z_scope.

Section Invariant.
Variable N : network.

(** Each item is unscanned, on P, or at its target; in the first two cases it has not left its
    source. Items arrive only at finished vertices. P is a trail that ends at the pointer. *)
Record invariant (s : state) : Prop := {
  unscanned_waits :
    forall e, In e (unscanned s) -> is_moving N e /\ place s e = source N e /\ ~ In e (path s);
  path_waits : waiting N (place s) (path s);
  path_NoDup : NoDup (path s);
  rest_delivered :
    forall e, is_edge N e -> In e (unscanned s) \/ In e (path s) \/ place s e = target N e;
  arrivals_finished :
    forall e, is_moving N e -> place s e = target N e -> finished N s (target N e);
  fits : within_capacity N (place s);
  trail :
    match pointer s with
    | None => path s = []
    | Some w => is_vertex N w /\ exists v, walk N v (path s) w
    end
}.

Lemma finished_or_not s v : finished N s v \/ exists e, In e (unscanned s) /\ source N e = v.
Proof.
  destruct (in_dec Z.eq_dec v (map (source N) (unscanned s))) as [Hin | Hout].
  - right. apply in_map_iff in Hin. firstorder.
  - left. intros e He <-. now apply Hout, in_map.
Qed.

Lemma finished_and_full_or_not s v : finished_and_full N s v \/ ~ finished_and_full N s v.
Proof.
  destruct (finished_or_not s v) as [Hfinished | (e & He & Hv)].
  - unfold finished_and_full, has_room. destruct (Z_ge_dec (free_space N (place s) v) 1); tauto.
  - right. intros [Hfinished _]. now apply (Hfinished e).
Qed.

(** From here on, every lemma takes both of these, used or not, so that all are applied alike. *)
Hypothesis Hinstance : is_instance N.
Hypothesis Hvacancy : vacancy_rule N.
Set Default Proof Using "Hinstance Hvacancy".

(** ** Lemma 3: in case (III), P is a cycle *)

(** Imagine P delivered. Then a finished vertex holds only items that are bound for it. *)
Lemma finished_holds_its_own s v :
  invariant s -> finished N s v ->
  forall e, is_edge N e -> deliver N (place s) (path s) e = v -> target N e = v.
Proof.
  intros Hinv Hfinished e He. destruct (in_dec Z.eq_dec e (path s)) as [Hin | Hout].
  - now rewrite deliver_in.
  - rewrite deliver_out by exact Hout.
    destruct (rest_delivered s Hinv e He) as [Hunscanned | [Hin | ->]]; try easy.
    destruct (unscanned_waits s Hinv e Hunscanned) as (_ & -> & _).
    intros Hv. now destruct (Hfinished e).
Qed.

(** If P began anywhere but w, delivering it would add an item to w, which is full. All the
    items then at w are bound for w, and that breaks the Vacancy Rule. *)
Lemma case_three_yields_cycle s w :
  invariant s -> pointer s = Some w -> finished_and_full N s w -> walk N w (path s) w.
Proof.
  intros Hinv Hpointer [Hfinished Hfull]. pose proof (trail s Hinv) as Htrail.
  rewrite Hpointer in Htrail. destruct Htrail as (Hw & v & Hwalk).
  pose proof (load_le N _ _ w (finished_holds_its_own s w Hinv Hfinished)) as Hbound.
  rewrite (load_deliver N _ _ v w), Z.eqb_refl in Hbound by (exact Hwalk || apply Hinv).
  pose proof (proj2 Hvacancy w Hw). unfold has_room, free_space in Hfull.
  destruct (Z.eqb_spec v w); [now subst | cbn [Z.b2z] in Hbound; lia].
Qed.

(** ** Each rule keeps the invariant *)

(** The last edge of P ends at the pointer, where (II) has just seen a free place. *)
Lemma case_two_is_legal s w front e :
  invariant s -> pointer s = Some w -> has_room N s w -> path s = front ++ [e] ->
  target N e = w /\ is_moving N e /\ place s e = source N e /\
  can_move N (place s) e (target N e).
Proof.
  intros Hinv Hpointer Hroom Hpath. pose proof (trail s Hinv) as Htrail.
  rewrite Hpointer, Hpath in Htrail. destruct Htrail as (_ & v & [_ <-]%walk_snoc).
  destruct (path_waits s Hinv e) as [He Hhome]; [rewrite Hpath, in_snoc; auto |].
  do 3 (split; [easy |]). apply can_deliver; auto. rewrite Hhome. apply He.
Qed.

Lemma invariant_initial : invariant (initial N).
Proof.
  constructor; cbn; try easy.
  - intros e He%in_moving_edges. auto.
  - constructor.
  - intros e He. rewrite in_moving_edges. unfold is_moving, is_edge in *. lia.
  - now intros e [_ Hmoving].
  - apply Hinstance.
Qed.

Lemma scan_keeps_invariant s e s' : invariant s -> applies N s (Scan e) s' -> invariant s'.
Proof.
  intros [Hunscanned Hwaits Hnodup Hrest Harrivals Hfits Htrail] Hstep.
  inversion_clear Hstep as [| ? Hpointer He | | |]. rewrite Hpointer in Htrail.
  destruct (Hunscanned e He) as (Hmoving & Hhome & Hnew).
  constructor; cbn [place unscanned path pointer].
  - intros x [Hx%Hunscanned Hother]%in_without. rewrite in_snoc. tauto.
  - intros x [Hx | ->]%in_snoc; auto.
  - now apply NoDup_snoc.
  - intros x Hx%Hrest. rewrite in_without, in_snoc. destruct (Z.eq_dec x e); tauto.
  - intros x Hx Harrived y [Hy _]%in_without. now apply Harrivals.
  - exact Hfits.
  - destruct Htrail as (_ & v & Hwalk). split; [now apply target_is_vertex |].
    exists v. now apply walk_snoc.
Qed.

Lemma move_keeps_invariant s e s' : invariant s -> applies N s (Move e) s' -> invariant s'.
Proof.
  intros Hinv Hstep. inversion_clear Hstep as [| | w front ? Hpointer Hfinished Hroom Hpath | |].
  destruct (case_two_is_legal s w front e) as (<- & Hmoving & _ & Hlegal); auto.
  destruct Hinv as [Hunscanned Hwaits Hnodup Hrest Harrivals Hfits Htrail].
  rewrite Hpointer, Hpath in *. apply NoDup_snoc in Hnodup as [Hlast Hnodup].
  constructor; cbn [place unscanned path pointer].
  - intros x Hx%Hunscanned. rewrite in_snoc in Hx. rewrite move_other; tauto.
  - intros x Hx. rewrite move_other by congruence. apply Hwaits, in_snoc. auto.
  - exact Hnodup.
  - intros x Hx%Hrest. rewrite in_snoc in Hx. unfold move.
    destruct (Z.eqb_spec x e); subst; tauto.
  - intros x. unfold move. destruct (Z.eqb_spec x e); [now subst | apply Harrivals].
  - now apply move_fits.
  - destruct Htrail as (_ & v & [Hwalk _]%walk_snoc). eauto using source_is_vertex.
Qed.

Lemma rotate_keeps_invariant s c s' : invariant s -> applies N s (Rotate c) s' -> invariant s'.
Proof.
  intros Hinv Hstep. inversion_clear Hstep as [| | | w front e back Hpointer Hw Hpath _ _ |].
  pose proof (case_three_yields_cycle s w Hinv Hpointer Hw) as Hcycle.
  destruct Hinv as [Hunscanned Hwaits Hnodup Hrest Harrivals Hfits _]. rewrite Hpath in *.
  constructor; cbn [place unscanned path pointer]; auto;
    try (intros x; rewrite in_rotated; now auto).
  - now rewrite Permutation_app_comm.
  - split; [apply source_is_vertex, Hwaits, in_elt; auto | eauto using rotate_cycle].
Qed.

Lemma invariant_holds steps s : reached N steps s -> invariant s.
Proof.
  induction 1 as [| steps s r s' _ Hinv Hstep]; [exact invariant_initial |].
  destruct r; eauto using scan_keeps_invariant, move_keeps_invariant, rotate_keeps_invariant.
  - inversion_clear Hstep as [? Hpointer Hopen | | | |]. constructor; try apply Hinv. cbn.
    pose proof (trail s Hinv) as Hempty. rewrite Hpointer in Hempty. rewrite Hempty.
    destruct (finished_or_not s root) as [| (e & He & <-)]; [easy |].
    split; [now apply source_is_vertex, Hinv | now exists (source N e)].
  - inversion_clear Hstep as [| | | | w _ _ Hempty]. destruct Hinv. rewrite Hempty in *.
    now constructor.
Qed.

(** ** Lemma 1: no warehouse overflows *)

(** Only (II) moves an item, and its Move is legal. *)
Lemma moves_are_legal steps s :
  reached N steps s ->
  legal N (source N) (moves_made N steps) /\ after (source N) (moves_made N steps) = place s.
Proof.
  induction 1 as [| steps s r s' Hinv%invariant_holds [Hlegal Hplace] Hstep]; [easy |].
  unfold moves_made in *. rewrite flat_map_app, legal_app, after_app, Hplace.
  destruct Hstep as [| | w front e | |]; cbn; auto.
  destruct (case_two_is_legal s w front e); tauto.
Qed.

Lemma capacity_never_exceeded steps s : reached N steps s -> within_capacity N (place s).
Proof. intros Hreached. exact (fits s (invariant_holds steps s Hreached)). Qed.

(** ** Lemma 2: each edge is scanned once *)

(** A scan takes an edge from the unscanned ones, and nothing puts one back. *)
Lemma scanned_or_unscanned steps s :
  reached N steps s -> Permutation (scans steps ++ unscanned s) (moving_edges N).
Proof.
  induction 1 as [| steps s r s' _ IH Hstep]; [reflexivity |].
  unfold scans in *. rewrite flat_map_app, <- app_assoc. destruct Hstep; cbn; auto.
  rewrite <- take_out; auto. pose proof (moving_edges_NoDup N) as Hnodup.
  rewrite <- IH in Hnodup. now apply NoDup_halves in Hnodup.
Qed.

Lemma each_edge_scanned_once steps s : reached N steps s -> NoDup (scans steps).
Proof.
  intros Hall%scanned_or_unscanned. pose proof (moving_edges_NoDup N) as Hnodup.
  rewrite <- Hall in Hnodup. now apply NoDup_halves in Hnodup.
Qed.

End Invariant.
