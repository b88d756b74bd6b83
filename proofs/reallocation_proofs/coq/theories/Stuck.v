(** * When the search is stuck

    Lemmas 4 and 5 of docs/why-it-works.md. On the way they give what the paper leaves out of its
    count: case (III) never rotates an edge twice. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Lists Moves Invariant.
Import ListNotations.
Open Scope Z_scope.

(** How many edges at the end of P have not been rotated. The rules do not keep this number;
    the proof does, and so does the kernel, as [hi - mid]. *)
Definition unrotated_after (k : Z) (r : rule) : Z :=
  match r with
  | Scan _ => k + 1
  | Move _ => Z.max 0 (k - 1)
  | Rotate carried => k - len carried
  | _ => k
  end.

Definition unrotated (steps : list rule) : Z := fold_left unrotated_after steps 0.

Lemma unrotated_snoc steps r : unrotated (steps ++ [r]) = unrotated_after (unrotated steps) r.
Proof. apply fold_left_app. Qed.

Section Stuck.
Variable N : network.

(** The pointer is at v, or an edge of P starts there. *)
Definition on_walk (s : state) (v : Z) : Prop :=
  pointer s = Some v \/ exists e, In e (path s) /\ source N e = v.

(** The case that the paper rules out: no rule applies, and the search is not over. *)
Definition is_stuck (s : state) : Prop :=
  path s <> [] /\ forall v, on_walk s v -> finished_and_full N s v.

(** From here on, every lemma takes both of these, used or not, so that all are applied alike. *)
Hypothesis Hinstance : is_instance N.
Hypothesis Hvacancy : vacancy_rule N.
Set Default Proof Using "Hinstance Hvacancy".

(** ** Lemma 4: once a search has moved an item, it is never stuck

    P is its rotated edges followed by its unrotated ones. A search is in one of two phases. *)

(** After its first Move, there is a free place at the pointer or behind an unrotated edge. *)
Definition carries_room (s : state) (fresh : list Z) : Prop :=
  (exists w, pointer s = Some w /\ has_room N s w) \/
  (exists e, In e fresh /\ has_room N s (source N e)).

(** Before that, no item has arrived at a vertex of P, and rotations have left nothing behind:
    each rotated edge starts where P does, or at a finished and full vertex. *)
Definition nothing_moved (s : state) (rotated : list Z) : Prop :=
  (forall e x, In e (path s) -> is_moving N x -> place s x = target N x ->
     target N x <> source N e) /\
  (forall e, In e rotated ->
     source N e = source N (hd e rotated) \/ finished_and_full N s (source N e)).

Definition phases (s : state) (k : Z) : Prop :=
  exists rotated fresh, path s = rotated ++ fresh /\ len fresh = k /\
    (carries_room s fresh \/ nothing_moved s rotated).

(** In case (III) P starts at the pointer, so in the first phase that exception is gone. *)
Lemma rotated_are_finished_and_full s w rotated fresh :
  invariant N s -> pointer s = Some w -> finished_and_full N s w -> path s = rotated ++ fresh ->
  nothing_moved s rotated -> forall e, In e rotated -> finished_and_full N s (source N e).
Proof.
  intros Hinv Hpointer Hw Hpath [_ Hrotated] e He.
  pose proof (case_three_yields_cycle N Hinstance Hvacancy s w Hinv Hpointer Hw) as Hcycle.
  rewrite Hpath in Hcycle.
  destruct (Hrotated e He) as [-> | Hdone]; [| exact Hdone].
  destruct rotated; [easy |]. cbn in *. now destruct Hcycle as [-> _].
Qed.

(** A backward scan that passes every unrotated edge has passed no free place, so the search
    is in its first phase, and the rotated edges have nothing to offer either. *)
Lemma whole_turn_finds_nothing s k w front back :
  invariant N s -> phases s k -> pointer s = Some w -> finished_and_full N s w ->
  path s = front ++ back -> k <= len back ->
  (forall e, In e back -> finished_and_full N s (source N e)) ->
  forall e, In e (path s) -> finished_and_full N s (source N e).
Proof.
  intros Hinv (rotated & fresh & Hsplit & <- & Hphase) Hpointer Hw Hpath Hlen Hback.
  destruct (longer_end rotated fresh front back) as (middle & _ & ->); [congruence | lia |].
  assert (Hfresh : forall e, In e fresh -> finished_and_full N s (source N e))
    by auto using in_or_app.
  destruct Hphase as [[(v & Hv & Hroom) | (x & Hx%Hfresh & Hroom)] | Hfirst].
  - replace v with w in Hroom by congruence. now destruct Hw.
  - now destruct Hx.
  - rewrite Hsplit. intros e [He | He]%in_app_or; eauto using rotated_are_finished_and_full.
Qed.

(** Case (III) finds an edge, so its backward scan has not passed every unrotated one. *)
Lemma rotation_is_fresh s k c s' :
  invariant N s -> phases s k -> applies N s (Rotate c) s' -> len c <= k.
Proof.
  intros Hinv Hphases Hstep.
  inversion_clear Hstep as [| | | w front e back Hpointer Hw Hpath Hopen Hback |].
  rewrite len_cons. destruct (Z_le_gt_dec k (len back)); [| lia].
  destruct Hopen. apply (whole_turn_finds_nothing s k w (front ++ [e]) back); auto.
  - now rewrite <- app_assoc.
  - rewrite Hpath. apply in_elt.
Qed.

(** If (I) walks away from the free place, the new edge starts there. In the first phase: items
    arrive only at finished vertices, and (I) scans from an unfinished one. *)
Lemma scan_keeps_phases s k e s' :
  invariant N s -> phases s k -> applies N s (Scan e) s' -> phases s' (k + 1).
Proof.
  intros Hinv (rotated & fresh & Hsplit & <- & Hphase) Hstep.
  inversion_clear Hstep as [| ? Hpointer He | | |]. exists rotated, (fresh ++ [e]).
  split; [cbn; now rewrite Hsplit, app_assoc |]. split; [apply len_app |].
  destruct Hphase as [[(w & Hw & Hroom) | (x & Hx & Hroom)] | [Hquiet Hrotated]].
  - left; right. exists e. rewrite in_snoc. replace (source N e) with w by congruence. auto.
  - left; right. exists x. rewrite in_snoc. auto.
  - right. split; cbn [path place].
    + intros y x [Hy | ->]%in_snoc Hx Harrived; [auto |].
      now apply not_eq_sym, (arrivals_finished N s Hinv x).
    + intros y [Hy | [Hfinished Hfull]]%Hrotated; [auto |].
      right. split; [| exact Hfull]. intros x [Hx _]%in_without. auto.
Qed.

(** A Move leaves a free place at the item's source, which is where the pointer goes. *)
Lemma move_keeps_phases s k e s' :
  invariant N s -> phases s k -> applies N s (Move e) s' -> phases s' (Z.max 0 (k - 1)).
Proof.
  intros Hinv (rotated & fresh & Hsplit & <- & _) Hstep.
  assert (Hroom' : forall edges, carries_room s' edges).
  { inversion_clear Hstep as [| | w front ? Hpointer _ Hroom Hpath | |].
    destruct (case_two_is_legal N Hinstance Hvacancy s w front e)
      as (_ & He & Hhome & Hlegal); auto.
    left. exists (source N e). split; [reflexivity |]. unfold has_room. cbn. rewrite <- Hhome.
    apply move_leaves_room; [apply Hinv | rewrite Hhome; now apply source_is_vertex | easy]. }
  assert (Hpath : path s = path s' ++ [e]) by now inversion_clear Hstep.
  destruct fresh as [| last fresh _] using rev_ind.
  - exists (path s'), []. rewrite app_nil_r. auto.
  - rewrite Hsplit, app_assoc in Hpath. apply app_inj_tail in Hpath as [Hpath _].
    exists rotated, fresh. rewrite len_app. pose proof (len_nonneg fresh).
    change (len [last]) with 1. auto with zarith.
Qed.

(** A rotation stops at the free place or sooner, and passes only finished, full vertices. *)
Lemma rotate_keeps_phases s k c s' :
  invariant N s -> phases s k -> applies N s (Rotate c) s' -> phases s' (k - len c).
Proof.
  intros Hinv Hphases Hstep. pose proof (rotation_is_fresh s k c s' Hinv Hphases Hstep) as Hlen.
  destruct Hphases as (rotated & fresh & Hsplit & <- & Hphase). revert Hlen.
  inversion_clear Hstep as [| | | w front e back Hpointer Hw Hpath _ Hback |]. intros Hlen.
  destruct (longer_end front (e :: back) rotated fresh) as (middle & -> & ->);
    [congruence | easy |].
  exists ((e :: back) ++ rotated), middle.
  split; [apply app_assoc |]. split; [rewrite len_app; lia |].
  destruct Hphase as [[(v & Hv & Hroom) | (x & Hx & Hroom)] | Hfirst].
  - replace v with w in Hroom by congruence. now destruct Hw.
  - left. apply in_app_or in Hx as [Hx | [<- | Hx%Hback]].
    + right. now exists x.
    + left. now exists (source N e).
    + now destruct Hx.
  - right. split; cbn [path place].
    + intros y x. rewrite in_rotated, <- Hpath. apply Hfirst.
    + intros y [[<- | Hy] | Hy]%in_app_or; [now left | right; now apply Hback | right].
      exact (rotated_are_finished_and_full s w _ _ Hinv Hpointer Hw Hsplit Hfirst y Hy).
Qed.

Lemma phases_between_searches s s' k : phases s k -> path s = [] -> path s' = [] -> phases s' k.
Proof using.
  intros (rotated & fresh & -> & <- & _) [-> ->]%app_eq_nil Hempty.
  exists [], []. unfold nothing_moved. rewrite Hempty. intuition easy.
Qed.

Lemma phases_hold steps s : reached N steps s -> phases s (unrotated steps).
Proof.
  induction 1 as [| steps s r s' Hinv%(invariant_holds N Hinstance Hvacancy) IH Hstep].
  - exists [], []. do 2 (split; [reflexivity |]). now right.
  - rewrite unrotated_snoc. destruct r; cbn [unrotated_after];
      eauto using scan_keeps_phases, move_keeps_phases, rotate_keeps_phases.
    + inversion_clear Hstep as [? Hpointer _ | | | |]. pose proof (trail N s Hinv) as Hempty.
      rewrite Hpointer in Hempty. now apply (phases_between_searches s).
    + inversion_clear Hstep. now apply (phases_between_searches s).
Qed.

(** Lemma 4, read backwards: a stuck search carries no free place, so it is in its first phase. *)
Lemma stuck_search_moved_nothing steps s :
  reached N steps s -> is_stuck s ->
  forall e x, In e (path s) -> is_moving N x -> place s x = target N x -> target N x <> source N e.
Proof.
  intros (rotated & fresh & Hsplit & _ & Hphase)%phases_hold [_ Hstuck].
  destruct Hphase as [[(w & Hw & Hroom) | (e & He & Hroom)] | [Hquiet _]]; [| | exact Hquiet].
  - now destruct (Hstuck w (or_introl Hw)).
  - destruct (Hstuck (source N e)); [| easy]. right. exists e. rewrite Hsplit. auto using in_or_app.
Qed.

(** The two consequences that the paper does not state (erratum 7). The second is why the kernel
    may stop as soon as it would rotate an edge again. *)
Lemma no_edge_rotated_twice steps s c s' :
  reached N steps s -> applies N s (Rotate c) s' -> len c <= unrotated steps.
Proof. eauto using rotation_is_fresh, invariant_holds, phases_hold. Qed.

Lemma whole_turn_is_stuck steps s w front back :
  reached N steps s -> pointer s = Some w -> finished_and_full N s w ->
  path s = front ++ back -> path s <> [] -> unrotated steps <= len back ->
  (forall e, In e back -> finished_and_full N s (source N e)) -> is_stuck s.
Proof.
  intros Hreached Hpointer Hw Hpath Hsome Hlen Hback. split; [exact Hsome |].
  intros v [Hv | (e & He & <-)]; [congruence |].
  apply (whole_turn_finds_nothing s (unrotated steps) w front back);
    eauto using invariant_holds, phases_hold.
Qed.

Lemma unrotated_bounds steps s : reached N steps s -> 0 <= unrotated steps <= len (path s).
Proof.
  intros (rotated & fresh & -> & <- & _)%phases_hold. rewrite len_app. unfold len. lia.
Qed.

(** ** Lemma 5: a stuck search has walked round a whole component, full from the start *)

(** A cycle whose vertices were full at the start, and which no other edge touches. *)
Record is_full_cycle (edges : list Z) : Prop := {
  cycle_is_cycle : is_cycle N edges;
  cycle_moves : forall e, In e edges -> is_moving N e;
  cycle_is_full : forall e, In e edges -> free_space N (source N) (source N e) < 1;
  cycle_is_sealed :
    forall e x, In e edges -> is_moving N x ->
    source N x = source N e \/ target N x = source N e -> In x edges
}.

(** Take a vertex v of P. By Lemma 4 nothing has arrived there, so the items that fill it were
    all there at the start, and there was no room for another edge out. Delivering the cycle P
    would fill v again, so by the Vacancy Rule there is no room for another edge in. *)
Lemma stuck_on_full_component steps s : reached N steps s -> is_stuck s -> is_full_cycle (path s).
Proof.
  intros Hreached Hstuck.
  pose proof (invariant_holds N Hinstance Hvacancy steps s Hreached) as Hinv.
  pose proof (stuck_search_moved_nothing steps s Hreached Hstuck) as Hquiet.
  destruct Hstuck as [Hsome Hstuck]. pose proof (trail N s Hinv) as Htrail.
  destruct (pointer s) as [w |] eqn:Hpointer; [clear Htrail | easy].
  assert (Hcycle : walk N w (path s) w).
  { apply case_three_yields_cycle; auto. apply Hstuck. now left. }
  assert (Hvertex : forall e, In e (path s) ->
    is_vertex N (source N e) /\ finished_and_full N s (source N e)).
  { intros e He. split; [now apply source_is_vertex, (path_waits N s Hinv) |].
    apply Hstuck. right. eauto. }
  assert (Hnatives : forall e, In e (path s) ->
    forall x, is_edge N x -> place s x = source N e -> source N x = source N e).
  { intros e He x Hx Hthere. destruct (rest_delivered N s Hinv x Hx) as [Hin | [Hin | Harrived]].
    - destruct (unscanned_waits N s Hinv x Hin) as (_ & Hhome & _). congruence.
    - destruct (path_waits N s Hinv x Hin) as [_ Hhome]. congruence.
    - specialize (Hquiet e x He). unfold is_moving, is_edge in *. lia. }
  constructor; [split; [exact Hsome | split; [apply Hinv | eauto]] | apply Hinv | |].
  - intros e He. destruct (Hvertex e He) as (_ & _ & Hfull).
    pose proof (load_le N _ _ _ (Hnatives e He)). unfold has_room, free_space in *. lia.
  - intros e x He Hx Htouches. destruct (Hvertex e He) as (Hv & Hfinished & Hfull).
    unfold has_room, free_space in Hfull. pose proof Hx as [Hedge Hmoves].
    destruct (in_dec Z.eq_dec x (path s)) as [| Hout]; [assumption | exfalso].
    assert (Hthere : place s x = source N e).
    { destruct Htouches as [Hfrom | Hto].
      - apply (same_items N _ _ _ (Hnatives e He)); auto. pose proof (proj1 Hvacancy _ Hv). lia.
      - rewrite <- (deliver_out N _ _ _ Hout).
        pose proof (finished_holds_its_own N Hinstance Hvacancy s _ Hinv Hfinished) as Hown.
        apply (same_items N _ _ _ Hown); auto.
        rewrite (load_deliver N _ _ w w) by (exact Hcycle || apply Hinv).
        pose proof (proj2 Hvacancy _ Hv). lia. }
    pose proof (Hnatives e He x Hedge Hthere) as Hfrom.
    destruct (rest_delivered N s Hinv x Hedge) as [Hin | [Hin | Harrived]];
      [now apply (Hfinished x) | easy | congruence].
Qed.

End Stuck.
