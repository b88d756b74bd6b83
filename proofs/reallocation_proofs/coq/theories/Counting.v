(** * Sums and counts over 0, ..., n - 1

    Nothing here is about warehouses. A count is a sum of zeros and ones, so each fact is proved
    for sums, by induction on n, and then read off for counts. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements.
Import ListNotations.
Open Scope Z_scope.

(** ** Lengths and ranges *)

Lemma len_nil {A} : len (@nil A) = 0.
Proof. reflexivity. Qed.

Lemma len_cons {A} (x : A) l : len (x :: l) = 1 + len l.
Proof. unfold len. cbn [length]. lia. Qed.

Lemma len_app {A} (l l' : list A) : len (l ++ l') = len l + len l'.
Proof. unfold len. rewrite app_length. lia. Qed.

#[export] Hint Rewrite @len_nil @len_cons @len_app : len.

Lemma len_nonneg {A} (l : list A) : 0 <= len l.
Proof. unfold len. lia. Qed.

Lemma in_range n i : In i (range n) <-> 0 <= i < n.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (k & <- & Hk%in_seq). lia.
  - intros Hi. exists (Z.to_nat i). rewrite in_seq. lia.
Qed.

Lemma range_NoDup n : NoDup (range n).
Proof. apply FinFun.Injective_map_NoDup; [exact Nat2Z.inj | apply seq_NoDup]. Qed.

Lemma range_empty n : n <= 0 -> range n = [].
Proof. intros Hn. unfold range. now replace (Z.to_nat n) with O by lia. Qed.

Lemma range_succ n : 0 <= n -> range (n + 1) = range n ++ [n].
Proof.
  intros Hn. unfold range. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  rewrite seq_S, map_app. cbn. now rewrite Z2Nat.id.
Qed.

Lemma range_induction (P : Z -> Prop) :
  (forall n, n <= 0 -> P n) -> (forall n, 0 <= n -> P n -> P (n + 1)) -> forall n, P n.
Proof.
  intros Hbase Hstep n. destruct (Z_le_gt_dec n 0); [auto |].
  apply natlike_ind; [apply Hbase; lia | exact Hstep | lia].
Qed.

(** ** Sums *)

Definition sum (n : Z) (f : Z -> Z) : Z := fold_right Z.add 0 (map f (range n)).

Lemma sum_empty n f : n <= 0 -> sum n f = 0.
Proof. intros Hn. unfold sum. now rewrite range_empty. Qed.

Lemma sum_succ n f : 0 <= n -> sum (n + 1) f = sum n f + f n.
Proof.
  intros Hn. unfold sum. rewrite range_succ by exact Hn.
  induction (range n); cbn in *; lia.
Qed.

Lemma sum_le n f g : (forall i, 0 <= i < n -> f i <= g i) -> sum n f <= sum n g.
Proof.
  induction n as [n Hn | n Hn IH] using range_induction; intros Hle.
  - now rewrite !sum_empty.
  - rewrite !sum_succ by exact Hn.
    apply Z.add_le_mono; [apply IH; intros |]; apply Hle; lia.
Qed.

Lemma sum_ext n f g : (forall i, 0 <= i < n -> f i = g i) -> sum n f = sum n g.
Proof. intros Heq. apply Z.le_antisymm; apply sum_le; intros i Hi; now rewrite Heq. Qed.

(** Change one term, and the sum changes by as much. *)
Lemma sum_update n f g k :
  0 <= k < n -> (forall i, 0 <= i < n -> i <> k -> g i = f i) -> sum n g = sum n f - f k + g k.
Proof.
  induction n as [n Hn | n Hn IH] using range_induction; intros Hk Hsame; [lia |].
  rewrite !sum_succ by exact Hn. destruct (Z.eq_dec k n) as [-> | Hother].
  - rewrite (sum_ext n g f); [lia | intros; apply Hsame; lia].
  - rewrite IH, (Hsame n); try lia. intros; apply Hsame; lia.
Qed.

Lemma sum_lt n f g k :
  (forall i, 0 <= i < n -> f i <= g i) -> 0 <= k < n -> f k < g k -> sum n f < sum n g.
Proof.
  intros Hle Hk Hlt. set (raised i := if i =? k then g k else f i).
  assert (Hraised : sum n raised <= sum n g).
  { apply sum_le. intros i Hi. unfold raised. destruct (Z.eqb_spec i k); subst; auto with zarith. }
  rewrite (sum_update n f raised k Hk) in Hraised; unfold raised in *.
  - rewrite Z.eqb_refl in Hraised. lia.
  - intros i _ Hother. now destruct (Z.eqb_spec i k).
Qed.

(** ** Counts. [Z.b2z] is 1 for [true] and 0 for [false]. *)

Lemma count_as_sum n p : count n p = sum n (fun i => Z.b2z (p i)).
Proof.
  unfold count, sum. induction (range n) as [| i rest IH]; [reflexivity |].
  cbn [filter map fold_right]. destruct (p i); rewrite ?len_cons, IH; reflexivity.
Qed.

Lemma count_empty n p : n <= 0 -> count n p = 0.
Proof. rewrite count_as_sum. apply sum_empty. Qed.

Lemma count_succ n p : 0 <= n -> count (n + 1) p = count n p + Z.b2z (p n).
Proof. rewrite !count_as_sum. apply sum_succ. Qed.

Lemma count_ext n p q : (forall i, 0 <= i < n -> p i = q i) -> count n p = count n q.
Proof. intros Heq. rewrite !count_as_sum. apply sum_ext. intros i Hi. now rewrite Heq. Qed.

Lemma count_none n p : (forall i, 0 <= i < n -> p i = false) -> count n p = 0.
Proof.
  intros Hnone. rewrite (count_ext n p _ Hnone). unfold count. now induction (range n).
Qed.

Lemma b2z_le a b : (a = true -> b = true) -> Z.b2z a <= Z.b2z b.
Proof. destruct a, b; cbn; intuition lia. Qed.

Lemma count_le n p q :
  (forall i, 0 <= i < n -> p i = true -> q i = true) -> count n p <= count n q.
Proof. intros Hsub. rewrite !count_as_sum. apply sum_le. auto using b2z_le. Qed.

Lemma count_update n p q k :
  0 <= k < n -> (forall i, 0 <= i < n -> i <> k -> q i = p i) ->
  count n q = count n p - Z.b2z (p k) + Z.b2z (q k).
Proof.
  intros Hk Hsame. rewrite !count_as_sum.
  apply (sum_update n (fun i => Z.b2z (p i)) (fun i => Z.b2z (q i)) k Hk).
  intros i Hi Hother. now rewrite Hsame.
Qed.

(** A subset that is no smaller is the whole set. *)
Lemma count_subset_is_all n p q :
  (forall i, 0 <= i < n -> p i = true -> q i = true) -> count n q <= count n p ->
  forall k, 0 <= k < n -> q k = true -> p k = true.
Proof.
  intros Hsub Hle k Hk Hq. destruct (p k) eqn:Hp; [reflexivity |].
  enough (count n p < count n q) by lia.
  rewrite !count_as_sum. apply sum_lt with k; auto using b2z_le. now rewrite Hp, Hq.
Qed.
