(** Functions of the height that are straight between finitely many heights, the _levels_.

    Such a function can take any values at the levels, and two of them are compared at the levels alone.
    A rising polyline is such a function. *)
From Coq Require Import Reals Lra List Classical.
From Upe Require Import Problem PolylineSound SuitableOrders.
Import ListNotations.
Local Open Scope R_scope.

Definition straight_on (f : R -> R) (a b : R) : Prop := exists m k, forall h, a <= h <= b -> f h = m * h + k.
Definition none_between (levels : list R) (a b : R) : Prop := forall l, In l levels -> ~ a < l < b.

(** From [low] to [high], the function [f] bends only at the levels. *)
Definition bends_only_at (levels : list R) (f : R -> R) (low high : R) : Prop :=
  forall a b, low <= a -> b <= high -> none_between levels a b -> straight_on f a b.

Lemma straight_on_same f g a b : (forall h, a <= h <= b -> f h = g h) -> straight_on g a b -> straight_on f a b.
Proof. intros Same (m & k & Line). exists m, k. intros h H. rewrite Same; auto. Qed.

Lemma bends_only_within levels more f low high a b :
  bends_only_at levels f low high -> incl levels more -> low <= a -> b <= high -> bends_only_at more f a b.
Proof. intros Bends More ? ? a' b' ? ? Free. apply Bends; try lra. intros l L. apply Free, More, L. Qed.

Lemma chord_straight p q a b : straight_on (chord p q) a b.
Proof. exists ((fst q - fst p) / (snd q - snd p)), (chord p q 0). intros. unfold chord. ring. Qed.

Lemma chord_ends p q : snd p < snd q -> chord p q (snd p) = fst p /\ chord p q (snd q) = fst q.
Proof. unfold chord. split; field; lra. Qed.

(** * Comparing at the levels *)

(** A height that is no level lies between two neighbouring levels. *)
Lemma neighbouring_levels levels low high h : low < h < high -> ~ In h levels ->
  exists a b, In a (low :: levels) /\ In b (high :: levels) /\
    low <= a < h /\ h < b <= high /\ none_between levels a b.
Proof.
  intro Between. induction levels as [| l levels IH]; simpl; intro Off.
  - exists low, high. repeat split; auto; try lra. intros ? [].
  - destruct IH as (a & b & A & B & ? & ? & Free); [tauto |]. simpl in A, B. assert (l <> h) by tauto.
    assert (a < l < h \/ h < l < b \/ ~ a < l < b) as [| [|]] by lra; [exists l, b | exists a, l | exists a, b];
      (split; [tauto |]); (split; [tauto |]); repeat split; try lra; intros m [<- | M%Free]; lra.
Qed.

Section Comparing.
  Variables (levels : list R) (f g : R -> R) (low high : R).
  Hypotheses (F : bends_only_at levels f low high) (G : bends_only_at levels g low high).
  Hypotheses (Low : In low levels) (High : In high levels).
  Hypothesis AtLevels : forall l, In l levels -> low <= l <= high -> f l <= g l.

  Lemma between_levels h : low < h < high -> ~ In h levels ->
    exists a b, In a levels /\ In b levels /\ low <= a < h /\ h < b <= high /\ none_between levels a b /\
      f h <= g h /\ (f a < g a \/ f b < g b -> f h < g h).
  Proof.
    intros Between Off. destruct (neighbouring_levels _ _ _ _ Between Off) as (a & b & A & B & ? & ? & Free).
    assert (A' : In a levels) by (destruct A as [<- |]; easy).
    assert (B' : In b levels) by (destruct B as [<- |]; easy).
    exists a, b. do 5 (split; [easy |]).
    destruct (F a b) as (m & k & LineF), (G a b) as (m' & k' & LineG); try easy.
    assert (Ends : f a <= g a /\ f b <= g b) by (split; apply AtLevels; easy || lra). revert Ends.
    rewrite !LineF, !LineG by lra. intros [? ?].
    destruct (Rtotal_order m m') as [| [-> |]]; (split; [| intros [|]]); nra.
  Qed.

  Lemma le_at_levels h : low <= h <= high -> f h <= g h.
  Proof.
    intro Within. destruct (classic (In h levels)) as [| Off]; [auto |].
    assert (h <> low /\ h <> high) by (split; congruence).
    destruct (between_levels h) as (a & b & ?); [lra | easy | tauto].
  Qed.

  (** The two functions may meet at both ends, unless there is no level between the ends. *)
  Lemma lt_at_levels h : (forall l, In l levels -> low < l < high -> f l < g l) ->
    (none_between levels low high -> f low < g low \/ f high < g high) -> low < h < high -> f h < g h.
  Proof.
    intros Inner Ends Between. destruct (classic (In h levels)) as [| Off]; [auto |].
    destruct (between_levels h Between Off) as (a & b & A & B & [[| <-] ?] & [? [| ->]] & Free & _ & Strict);
      apply Strict; auto; [left | left | right]; apply Inner; easy || lra.
  Qed.
End Comparing.

Lemma eq_at_levels levels f g low high h :
  bends_only_at levels f low high -> bends_only_at levels g low high -> In low levels -> In high levels ->
  (forall l, In l levels -> low <= l <= high -> f l = g l) -> low <= h <= high -> f h = g h.
Proof.
  intros ? ? ? ? Same ?.
  apply Rle_antisym; apply (le_at_levels levels _ _ low high); auto; intros; rewrite Same; auto with real.
Qed.

(** * Joining given values by straight pieces *)

(** The function that is [value] at [low], at [high] and at the levels between, and is straight elsewhere. *)
Fixpoint interpolate (value : R -> R) (levels : list R) (low high : R) : R -> R :=
  match levels with
  | [] => chord (value low, low) (value high, high)
  | l :: rest =>
      if Rlt_dec low l then
        if Rlt_dec l high then splice (interpolate value rest low l) l (interpolate value rest l high)
        else interpolate value rest low high
      else interpolate value rest low high
  end.

Lemma interpolate_continuous value levels : forall low high, continuity (interpolate value levels low high).
Proof.
  induction levels; intros; simpl; [unfold chord; reg |].
  repeat destruct (Rlt_dec _ _); auto using splice_continuous.
Qed.

Lemma interpolate_value value levels : forall low high h, low < high ->
  h = low \/ h = high \/ In h levels /\ low <= h <= high -> interpolate value levels low high h = value h.
Proof.
  induction levels as [| l rest IH]; simpl; intros low high h Rises Level.
  - destruct Level as [-> | [-> | [[] _]]]; now apply (chord_ends (_, low) (_, high)).
  - destruct (Rlt_dec low l); [destruct (Rlt_dec l high) |].
    1: destruct (Rle_dec h l); [rewrite splice_below by easy | rewrite splice_above by (rewrite ?IH; auto; lra)].
    all: apply IH; [easy |]; destruct Level as [| [| [[| ] ?]]]; try lra; do 2 right; split; easy || lra.
Qed.

Lemma interpolate_bends value levels : forall low high, low < high ->
  bends_only_at levels (interpolate value levels low high) low high.
Proof.
  induction levels as [| l rest IH]; simpl; intros low high Rises a b ? ? Free; [apply chord_straight |].
  assert (none_between rest a b) by (intros m M; apply Free; now right).
  destruct (Rlt_dec low l); [destruct (Rlt_dec l high) |]; try now apply IH.
  assert (b <= l \/ l <= a) as [|] by (specialize (Free l (or_introl eq_refl)); lra).
  - apply (straight_on_same _ (interpolate value rest low l)); [| now apply IH]. intros. apply splice_below. lra.
  - apply (straight_on_same _ (interpolate value rest l high)); [| now apply IH].
    intros. apply splice_above; [rewrite !interpolate_value; auto | lra].
Qed.

(** * Polylines *)

Lemma last_cons {A} (later : list A) : forall p q, last (q :: later) p = last later q.
Proof.
  induction later as [| r later IH]; intros; [easy |].
  change (last (r :: later) p = last (r :: later) q). now rewrite !IH.
Qed.

Lemma rising_heights later : forall p q, rising p later -> In q (p :: later) -> snd p <= snd q <= snd (last later p).
Proof.
  induction later as [| r later IH]; intros p q; [intros _ [<- | []]; simpl; lra |].
  rewrite last_cons. intros [? Rest] [<- | Q];
    [specialize (IH r r Rest (or_introl eq_refl)) | specialize (IH r q Rest Q)]; lra.
Qed.

Lemma across_start p later : rising p later -> across p later (snd p) = fst p.
Proof.
  destruct later as [| q later]; [easy |]. intros [? _]. simpl. destruct (Rle_dec _ _); [now apply chord_ends | lra].
Qed.

Lemma across_first p q later h : h <= snd q -> across p (q :: later) h = chord p q h.
Proof. simpl. now destruct (Rle_dec _ _). Qed.

Lemma across_later p q later h : rising p (q :: later) -> snd q <= h -> across p (q :: later) h = across q later h.
Proof.
  intros [? ?] ?. simpl. destruct (Rle_dec _ _); [| easy]. replace h with (snd q) by lra.
  rewrite across_start by easy. now apply chord_ends.
Qed.

Lemma across_corner later : forall p q, rising p later -> In q (p :: later) -> across p later (snd q) = fst q.
Proof.
  induction later as [| r later IH]; intros p q Rises [<- | Q]; try now apply across_start. { easy. }
  rewrite across_later; [apply IH | | apply (rising_heights later)]; try easy; apply Rises.
Qed.

Lemma across_bends later low high : forall p, rising p later ->
  bends_only_at (map snd later) (across p later) low high.
Proof.
  induction later as [| q later IH]; intros p Rises a b ? ? Free; [exists 0, (fst p); intros; simpl; ring |].
  assert (b <= snd q \/ snd q <= a) as [|] by (specialize (Free _ (or_introl eq_refl)); lra).
  - apply (straight_on_same _ (chord p q)); [| apply chord_straight]. intros. apply across_first. lra.
  - apply (straight_on_same _ (across q later)); [intros; apply across_later; easy || lra |].
    apply IH; try easy; [apply Rises |]. intros l L. apply Free. now right.
Qed.

Lemma on_chord p q h t : snd p < snd q ->
  (t - fst p) * (snd q - snd p) = (fst q - fst p) * (h - snd p) <-> t = chord p q h.
Proof.
  intro. assert ((chord p q h - fst p) * (snd q - snd p) = (fst q - fst p) * (h - snd p))
    by (unfold chord; field; lra).
  split; [nra | now intros ->].
Qed.

(** What [follows] of Problem.v says, in terms of [across]. *)
Lemma follows_across f later : forall p q, follows f (p :: q :: later) <->
  rising p (q :: later) /\ forall h, snd p <= h <= snd (last later q) -> f h = across p (q :: later) h.
Proof.
  assert (Step : forall p q later, follows f (p :: q :: later) <->
    snd p < snd q /\ (forall h, snd p <= h <= snd q -> f h = chord p q h) /\ follows f (q :: later)).
  { intros [x0 y0] [x1 y1] ?.
    split; intros (? & Line & ?); repeat split; try easy; intros h On%Line; now apply (on_chord (x0, y0) (x1, y1)). }
  induction later as [| r later IH]; intros p q; rewrite Step.
  - split; [intros (? & Line & _) | intros [[? _] Line]]; repeat split; try easy; try (now destruct q);
      intros h Within; rewrite (Line h Within), across_first; easy.
  - rewrite IH, last_cons. split.
    + intros (? & First & ? & Rest). split; [easy |]. intros h ?. destruct (Rle_dec h (snd q)).
      * rewrite across_first, First; easy.
      * rewrite across_later, Rest; easy || lra.
    + intros [[? Rises] Line]. pose proof (rising_heights _ q q Rises (or_introl eq_refl)) as Top.
      rewrite last_cons in Top. split; [easy | split; [| split; [easy |]]]; intros h ?; rewrite Line by lra.
      * now apply across_first.
      * now apply across_later.
Qed.
