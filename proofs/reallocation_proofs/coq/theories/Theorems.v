(** * Theorems 1 and 2

    The paper cites Theorem 1, and uses it to prove Theorem 2. Here the search proves both. It
    ends with a plan, or stuck on a full cycle; and a full cycle breaks (b), breaks (b'), and
    rules out every plan. *)

From Coq Require Import ZArith List Lia Permutation Relations.
From Reallocation Require Import Statements Counting Moves Rules Components.
Import ListNotations.
Open Scope Z_scope.

Section Theorems.
Variable N : network.
Hypothesis Hinstance : is_instance N.
Set Default Proof Using "Hinstance".

(** ** The conditions are needed *)

(** Legal Moves never overfill a warehouse, so the end state fits. *)
Lemma plan_keeps_vacancy_rule : feasible N -> vacancy_rule N.
Proof.
  intros (moves & Hlegal & Hdelivered & _). split; [apply Hinstance |]. intros v Hv.
  rewrite <- (load_ext N (after (source N) moves)).
  - apply legal_fits; [apply Hinstance | exact Hlegal | exact Hv].
  - intros e He. now rewrite Hdelivered.
Qed.

Definition undelivered (p : placement) : Z :=
  count (edge_count N) (fun e => negb (p e =? target N e)).

Lemma undelivered_move p e there :
  can_move N p e there ->
  undelivered (move p e there) = undelivered p - Z.b2z (there =? target N e).
Proof using.
  intros (He & (Haway%Z.eqb_neq & _) & _). unfold undelivered.
  rewrite (count_update _ (fun i => negb (p i =? target N i)) _ e He).
  - rewrite move_same, Haway. destruct (there =? target N e); cbn; lia.
  - intros i _ Hother. now rewrite move_other.
Qed.

(** A Move delivers at most one item. *)
Lemma a_move_for_each_item moves p :
  legal N p moves -> all_delivered N (after p moves) -> undelivered p <= len moves.
Proof using.
  revert p. induction moves as [| [e there] rest IH]; intros p; cbn [legal after].
  - intros _ Hdelivered. unfold undelivered. rewrite count_none; [easy |].
    intros e He. now rewrite Hdelivered, Z.eqb_refl.
  - intros [Hmove Hrest] Hdelivered. specialize (IH _ Hrest Hdelivered).
    rewrite undelivered_move in IH by exact Hmove. rewrite len_cons.
    destruct (there =? target N e); cbn [Z.b2z] in IH; lia.
Qed.

(** Follow the free places. Mark each vertex that starts with one, and the source of each item
    that may go to a marked vertex. Free places then appear only at marked vertices, and items
    travel only between them. So if a plan exists, both ends of every edge are marked. *)
Lemma free_places_spread (marked : Z -> Prop) :
  (forall v, is_vertex N v -> free_space N (source N) v >= 1 -> marked v) ->
  (forall e v, is_moving N e -> may_go N e (source N e) v -> marked v -> marked (source N e)) ->
  feasible N -> forall e, is_moving N e -> marked (source N e) /\ marked (target N e).
Proof using.
  intros Hstart Hspread (moves & Hlegal & Hdelivered & _).
  set (holds p :=
    (forall v, is_vertex N v -> free_space N p v >= 1 -> marked v) /\
    (forall e, is_edge N e -> p e = source N e \/ marked (source N e) /\ marked (p e))).
  assert (Hend : holds (after (source N) moves)).
  { apply (legal_keeps N holds); [| split; auto | exact Hlegal].
    intros p e there [Hfree Hitems] (He & Hmay & Hroom).
    assert (Hthere : marked there) by (apply Hfree; [apply Hmay | exact Hroom]).
    assert (Hhere : marked (source N e) /\ marked (p e)).
    { destruct (Hitems e He) as [Hhome | Hmarked]; [| exact Hmarked]. rewrite Hhome in *.
      split; apply (Hspread e there); auto; split; (exact He || apply Hmay). }
    split.
    - intros v Hv. unfold free_space in *. rewrite load_move by exact He.
      destruct (Z.eqb_spec (p e) v) as [<- | _]; [easy |].
      intros Hroom'. apply (Hfree v Hv). destruct (there =? v); cbn [Z.b2z] in Hroom'; lia.
    - intros x Hx. unfold move. destruct (Z.eqb_spec x e); [subst; tauto | auto]. }
  intros e [He Hmoving]. destruct (proj2 Hend e He) as [Hhome | Hmarked];
    rewrite Hdelivered in * by exact He; [congruence | exact Hmarked].
Qed.

(** With direct Moves, a free place only travels against the edges. So from either end of an
    edge, a path must lead to a vertex that has one at the start. *)
Lemma edges_reach_free_space e :
  no_parking N -> feasible N -> is_moving N e ->
  has_free_space N (reaches N (source N e)) /\ has_free_space N (reaches N (target N e)).
Proof using.
  intros Hdirect Hfeasible.
  apply (free_places_spread (fun v => has_free_space N (reaches N v))); [| | exact Hfeasible].
  - intros v Hv Hroom. exists v. split; [exact Hv |]. split; [apply rt_refl | exact Hroom].
  - intros x v Hx (_ & Hother & _ & [-> | [-> | Hvia]]) (u & Hu & Hpath & Hroom);
      [| easy | now rewrite Hdirect in Hvia].
    exists u. split; [exact Hu |]. split; [| exact Hroom].
    apply rt_trans with (target N x); [now apply edge_reaches | exact Hpath].
Qed.

(** That vertex lies in the edge's connected component. *)
Lemma plan_needs_b : no_parking N -> feasible N -> condition_b N.
Proof using.
  intros Hdirect Hfeasible v _ (e & He & Hv)%company_has_edge.
  destruct (edges_reach_free_space e) as [(u & Hu & Hpath & Hroom) _]; auto.
  exists u. eauto using connected_trans, reaches_connected.
Qed.

(** And no path leaves a minimal component, so there the vertex lies in that too. *)
Lemma plan_needs_b' : no_parking N -> feasible N -> condition_b' N.
Proof.
  intros Hdirect Hfeasible v _ Hminimal (e & He & Htouches).
  assert (Hend : exists w, reaches N v w /\ has_free_space N (reaches N w)).
  { destruct (edges_reach_free_space e); auto. destruct Htouches as [[] | []]; eauto. }
  destruct Hend as (w & Hw & u & Hu & Hpath & Hroom). exists u.
  split; [exact Hu |]. split; [| exact Hroom].
  apply minimal_is_closed; auto. now apply rt_trans with w.
Qed.

(** ** The conditions are enough *)

Lemma full_cycle_breaks_b edges : is_full_cycle N edges -> ~ condition_b N.
Proof.
  intros Hfull Hb. destruct (full_cycle_has_edge N edges Hfull) as (e & Hin & He).
  apply (full_cycle_has_no_free_space N edges e Hfull Hin).
  auto using source_is_vertex, edge_has_company.
Qed.

Lemma full_cycle_breaks_b' edges : is_full_cycle N edges -> ~ condition_b' N.
Proof.
  intros Hfull Hb'. destruct (full_cycle_has_edge N edges Hfull) as (e & Hin & He).
  apply (full_cycle_has_no_free_space N edges e Hfull Hin).
  destruct (Hb' (source N e)) as (v & Hv & [Hpath _] & Hroom).
  - now apply source_is_vertex.
  - now apply full_cycle_is_minimal with edges.
  - exists e. split; [exact He |]. left. split; apply rt_refl.
  - exists v. auto using reaches_connected.
Qed.

(** Run the search to its end. By Lemmas 1 and 6 it has a plan, or by Lemma 5 a full cycle. *)
Lemma plan_or_full_cycle :
  vacancy_rule N ->
  (exists moves, legal N (source N) moves /\ all_delivered N (after (source N) moves) /\
     len moves = moving_count N) \/
  (exists edges, is_full_cycle N edges).
Proof.
  intros Hvacancy.
  destruct (some_run_ends N Hinstance Hvacancy) as (steps & s & Hreached & [Hfinal | Hstuck]).
  - left. exists (moves_made N steps).
    destruct (moves_are_legal N Hinstance Hvacancy steps s Hreached) as [Hlegal ->].
    auto using final_state_is_delivered.
  - right. eauto using stuck_on_full_component.
Qed.

Lemma conditions_give_plan :
  condition_a N -> condition_b N \/ condition_b' N -> within_limit N (moving_count N) ->
  feasible N.
Proof.
  intros Ha Hb Hlimit.
  destruct (plan_or_full_cycle Ha) as [(moves & Hlegal & Hdelivered & Hlen) | (edges & Hfull)].
  - exists moves. now rewrite <- Hlen in Hlimit.
  - now destruct Hb; [destruct (full_cycle_breaks_b edges) | destruct (full_cycle_breaks_b' edges)].
Qed.

Lemma plan_needs_m_moves : feasible N -> within_limit N (moving_count N).
Proof using.
  intros (moves & Hlegal & Hdelivered & Hlimit). apply within_limit_le with (2 := Hlimit).
  exact (a_move_for_each_item moves (source N) Hlegal Hdelivered).
Qed.

Lemma stuck_means_no_plan (Hvacancy : vacancy_rule N) steps s :
  no_parking N -> reached N steps s -> is_stuck N s -> ~ feasible N.
Proof.
  intros Hdirect Hreached Hstuck Hfeasible. apply (full_cycle_breaks_b (path s)).
  - now apply stuck_on_full_component with steps.
  - now apply plan_needs_b.
Qed.

End Theorems.
Unset Default Proof Using.

Definition without_limit (N : network) : network :=
  Build_network (vertex_count N) (edge_count N) (source N) (target N) (capacity N) (via N) None.

(** Either of (b) and (b') gives a plan once the limit H is lifted, and a plan gives both. *)
Theorem theorem_1_in_full : theorem_1_in_full_statement.
Proof.
  intros N Hinstance Hdirect. split.
  - unfold condition_a. split.
    + auto using plan_keeps_vacancy_rule, plan_needs_b, plan_needs_m_moves.
    + intros (Ha & Hb & Hlimit). auto using conditions_give_plan.
  - assert (Hplan : condition_a N -> condition_b N \/ condition_b' N -> feasible (without_limit N)).
    { intros Ha Hb. exact (conditions_give_plan (without_limit N) Hinstance Ha Hb I). }
    split; intros [Ha Hb]; (split; [exact Ha |]).
    + apply (plan_needs_b' (without_limit N)); auto.
    + apply (plan_needs_b (without_limit N)); auto.
Qed.

(** A feasible network keeps the Vacancy Rule, so Lemmas 1 to 6 hold; and by Lemma 5 and
    Theorem 1 its search is never stuck. *)
Theorem theorem_2_for_any_choice : theorem_2_for_any_choice_statement.
Proof.
  intros N Hinstance Hdirect Hfeasible steps s Hreached.
  pose proof (plan_keeps_vacancy_rule N Hinstance Hfeasible) as Hvacancy.
  pose proof (invariant_holds N Hinstance Hvacancy steps s Hreached) as Hinv.
  split; [| split; [| split; [| split; [| split; [| split]]]]].
  - destruct (some_rule_applies N s) as [Hfinal | [Hstuck | Hstep]]; auto.
    now destruct (stuck_means_no_plan N Hinstance Hvacancy steps s).
  - now apply every_run_ends with s.
  - now apply capacity_never_exceeded with steps.
  - now apply each_edge_scanned_once with N s.
  - intros carried s' Hstep. inversion_clear Hstep as [| | | w front e back Hp Hw Hpath _ _ |].
    split; [rewrite Hpath; apply not_eq_sym, app_cons_not_nil |].
    split; [apply Hinv | eauto using case_three_yields_cycle].
  - now apply at_most_3m_steps with s.
  - intros Hfinal. split; [| eauto using plan_is_complete, plan_needs_m_moves].
    rewrite <- (scanned_or_unscanned N Hinstance Hvacancy steps s Hreached), (proj2 Hfinal).
    now rewrite app_nil_r.
Qed.
