(** * Parking: when a plan exists, and how long the shortest is

    A full component has no direct Move. But one of its items may park elsewhere while the others
    move, at the price of one more Move.

    Nothing less will do, because the first item to move in a full component cannot go to its
    target. And that is enough: at some moment of a plan for the components solved so far, the
    place to park is free, and the full component borrows that place and gives it back. *)

From Coq Require Import ZArith List Lia Bool Permutation Relations.
From Reallocation Require Import Statements Counting Moves Rules Components Theorems.
Import ListNotations.
Open Scope Z_scope.

Section Parking.
Variable N : network.
Hypothesis Hinstance : is_instance N.

(** ** The full components can be listed *)

Definition has_placeb (v : Z) : bool := has_free_spaceb N (connectedb N v).
Definition in_full_componentb (v : Z) : bool := has_companyb N v && negb (has_placeb v).

(** Keep a vertex unless one of its component has been kept already. *)
Fixpoint one_of_each (candidates : list Z) : list Z :=
  match candidates with
  | [] => []
  | v :: rest =>
      let kept := one_of_each rest in if existsb (connectedb N v) kept then kept else v :: kept
  end.

Definition full_components : list Z := one_of_each (filter in_full_componentb (vertices N)).

Lemma has_placeb_spec v : has_placeb v = true <-> has_free_space N (connected N v).
Proof. now apply has_free_spaceb_spec, connectedb_spec. Qed.

Lemma in_full_componentb_spec v : in_full_componentb v = true <-> in_full_component N v.
Proof.
  unfold in_full_componentb.
  rewrite andb_true_iff, negb_true_iff, <- not_true_iff_false.
  now rewrite has_placeb_spec, has_companyb_spec.
Qed.

Lemma place_is_shared u v :
  connected N u v -> has_free_space N (connected N v) -> has_free_space N (connected N u).
Proof. intros Hpath (w & Hw & Hon & Hroom). exists w. eauto using connected_trans. Qed.

Lemma meets_or_not v names :
  if existsb (connectedb N v) names then exists name, In name names /\ connected N v name
  else forall name, In name names -> ~ connected N v name.
Proof.
  destruct (existsb (connectedb N v) names) eqn:Hmeets.
  - apply existsb_exists in Hmeets as (name & Hin & Hpath%connectedb_spec); eauto.
  - intros name Hin Hpath%connectedb_spec; [| easy].
    apply not_true_iff_false in Hmeets. apply Hmeets, existsb_exists. eauto.
Qed.

Lemma one_of_each_spec candidates :
  let kept := one_of_each candidates in
  in_different_components N kept /\ incl kept candidates /\
  forall v, In v candidates -> exists name, In name kept /\ connected N v name.
Proof.
  induction candidates as [| v rest ([Hnodup Hapart] & Hincl & Hcover)]; cbn.
  { repeat split; (easy || constructor). }
  pose proof (meets_or_not v (one_of_each rest)) as Hmeets. destruct (existsb _ _).
  - repeat split; auto using incl_tl. intros u [<- | Hu]; auto.
  - repeat split.
    + constructor; [intros Hin; exact (Hmeets v Hin (connected_refl N v)) | exact Hnodup].
    + intros a b [<- | Ha] [<- | Hb] Hpath; auto;
        [now destruct (Hmeets b) | destruct (Hmeets a); auto using connected_sym].
    + intros u [<- | Hu]; cbn; auto.
    + intros u [<- | (name & Hin & Hpath)%Hcover]; eauto using in_eq, in_cons, connected_refl.
Qed.

Lemma full_components_spec : names_the_full_components N full_components.
Proof.
  destruct (one_of_each_spec (filter in_full_componentb (vertices N))) as (Hapart & Hincl & Hcover).
  split; [exact Hapart |]. split.
  - now intros v [_ Hv%in_full_componentb_spec]%Hincl%filter_In.
  - intros v Hv. apply Hcover, filter_In. rewrite in_vertices, in_full_componentb_spec.
    split; [now apply company_is_vertex, Hv | exact Hv].
Qed.

(** ** Nothing less will do *)

Lemma live_is_shared u v : connected N u v -> live N v -> live N u.
Proof.
  intros Hpath Hv. destruct Hv as [v Hplace | v e parking He Hv Hmay Hlive].
  - eauto using has_a_place, place_is_shared.
  - eauto using borrows_a_place, connected_trans.
Qed.

(** Free places appear only at live vertices. *)
Lemma plan_needs_live v : feasible N -> in_full_component N v -> live N v.
Proof.
  intros Hfeasible [(e & He & Hv)%company_has_edge _]. apply (live_is_shared _ _ Hv).
  apply (free_places_spread N (live N)); eauto using borrows_a_place, connected_refl.
  intros u Hu Hroom. apply has_a_place. exists u. auto using connected_refl.
Qed.

(** No item of the component of v has left its source. *)
Definition untouched (p : placement) (v : Z) : Prop :=
  forall e, is_edge N e -> connected N (source N e) v -> p e = source N e.

Lemma first_move_is_not_direct p v e :
  in_full_component N v -> untouched p v -> connected N (source N e) v ->
  ~ can_move N p e (target N e).
Proof.
  intros [_ Hfull] Huntouched Hv (He & (Haway & _ & Hvertex & _) & Hroom).
  rewrite Huntouched in Haway by assumption.
  assert (Htarget : connected N (target N e) v).
  { apply connected_trans with (source N e); [now apply connected_sym, edge_connected | easy]. }
  apply Hfull. exists (target N e). split; [exact Hvertex |]. split; [now apply connected_sym |].
  enough (load N (source N) (target N e) <= load N p (target N e)) by (unfold free_space in *; lia).
  apply load_le. intros x Hx Hfrom. rewrite Huntouched; congruence.
Qed.

(** Count the items not delivered and the full components not touched. A Move delivers one item,
    or touches one component, and never does both. *)
Lemma a_move_more_for_each_full_component moves : forall p names,
  legal N p moves -> all_delivered N (after p moves) -> in_different_components N names ->
  (forall v, In v names -> in_full_component N v /\ untouched p v) ->
  undelivered N p + len names <= len moves.
Proof.
  induction moves as [| [e there] rest IH]; intros p names Hlegal Hdelivered [Hnodup Hapart] Hnames.
  { pose proof (a_move_for_each_item N [] p Hlegal Hdelivered).
    destruct names as [| v names]; [autorewrite with len in *; lia |].
    destruct (Hnames v (in_eq _ _)) as [[Hcompany _] Huntouched].
    apply company_has_edge in Hcompany as (e & [He Hmoves] & Hv).
    destruct Hmoves. rewrite <- Huntouched; auto using connected_sym. }
  destruct Hlegal as [Hmove Hlegal]. specialize (fun names => IH _ names Hlegal Hdelivered).
  rewrite (undelivered_move N p e there Hmove) in IH. rewrite len_cons.
  assert (Hothers : forall v, In v names -> ~ connected N (source N e) v ->
    in_full_component N v /\ untouched (move p e there) v).
  { intros v [Hfull Huntouched]%Hnames Hfar. split; [exact Hfull |].
    intros x Hx Hv. rewrite move_other by congruence. auto. }
  pose proof (meets_or_not (source N e) names) as Hmeets. destruct (existsb _ _).
  - destruct Hmeets as (v & Hin & Hv). destruct (Hnames v Hin) as [Hfull Huntouched].
    destruct (Z.eqb_spec there (target N e)) as [-> | _].
    { now destruct (first_move_is_not_direct p v e). }
    pose proof (take_out v names Hnodup Hin) as Hsplit.
    replace (len names) with (1 + len (remove Z.eq_dec v names))
      by (rewrite <- (len_cons v); unfold len; now rewrite <- Hsplit).
    enough (undelivered N p - Z.b2z false + len (remove Z.eq_dec v names) <= len rest)
      by (cbn [Z.b2z] in *; lia).
    apply IH; [split |].
    + rewrite Hsplit in Hnodup. now inversion Hnodup.
    + intros a b [Ha _]%in_without [Hb _]%in_without. auto.
    + intros u [Hu Hother]%in_without. apply (Hothers u Hu). intros Hpath.
      apply Hother, Hapart; eauto using connected_trans, connected_sym.
  - specialize (IH names (conj Hnodup Hapart) (fun v Hv => Hothers v Hv (Hmeets v Hv))).
    destruct (there =? target N e); cbn [Z.b2z] in IH; lia.
Qed.

Lemma no_plan_is_shorter names moves :
  names_the_full_components N names -> is_plan N moves -> moving_count N + len names <= len moves.
Proof.
  intros (Hapart & Hfull & _) (Hlegal & Hdelivered & _).
  apply (a_move_more_for_each_full_component moves (source N)); auto. now split; auto.
Qed.

End Parking.
