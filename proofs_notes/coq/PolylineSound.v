(** A rising polyline is the graph of a continuous function of the height, and its pieces cover that graph. *)
From Coq Require Import QArith Qreals Reals Lra List Bool.
From Upe Require Import Problem Pieces PiecesSound Polyline.
Import ListNotations.
Local Open Scope R_scope.

(** * Gluing two functions that agree at [c] *)

Definition splice (f : R -> R) (c : R) (g : R -> R) (h : R) : R :=
  f ((h + c - Rabs (h - c)) / 2) + g ((h + c + Rabs (h - c)) / 2) - g c.

Lemma splice_below f c g h : h <= c -> splice f c g h = f h.
Proof.
  intro. unfold splice. rewrite Rabs_left1 by lra.
  replace ((h + c - - (h - c)) / 2) with h by lra. replace ((h + c + - (h - c)) / 2) with c by lra. ring.
Qed.

Lemma splice_above f c g h : f c = g c -> c <= h -> splice f c g h = g h.
Proof.
  intros. unfold splice. rewrite Rabs_right by lra.
  replace ((h + c - (h - c)) / 2) with c by lra. replace ((h + c + (h - c)) / 2) with h by lra. lra.
Qed.

Lemma splice_continuous f c g : continuity f -> continuity g -> continuity (splice f c g).
Proof.
  intros F G. apply continuity_minus; [apply continuity_plus | now apply continuity_const].
  - apply (continuity_comp (fun h => (h + c - Rabs (h - c)) / 2) f); [reg | exact F].
  - apply (continuity_comp (fun h => (h + c + Rabs (h - c)) / 2) g); [reg | exact G].
Qed.

(** * The function of a polyline *)

Local Notation X p := (Q2R (fst p)).
Local Notation Y p := (Q2R (snd p)).

Fixpoint trace (p : point) (corners : list point) (q : point) : R -> R :=
  match corners with
  | [] => along (line_through p q)
  | c :: rest => splice (along (line_through p c)) (Y c) (trace c rest q)
  end.

Lemma trace_continuous corners : forall p q, continuity (trace p corners q).
Proof. induction corners; simpl; auto using splice_continuous, along_continuous. Qed.

Lemma is_lower_sound p q : is_lower p q = true -> Y p < Y q.
Proof. unfold is_lower. now destruct (compare_heights_spec (snd p) (snd q)). Qed.

Lemma ascends_step p c rest q : ascends p (c :: rest) q = true -> Y p < Y c /\ ascends c rest q = true.
Proof. intros [?%is_lower_sound ?]%andb_prop. auto. Qed.

Lemma ascends_ends corners : forall p q, ascends p corners q = true -> Y p < Y q.
Proof.
  induction corners as [| c rest IH]; [exact is_lower_sound |]. intros p q [? ?%IH]%ascends_step. lra.
Qed.

Lemma trace_start p corners q : ascends p corners q = true -> trace p corners q (Y p) = X p.
Proof.
  destruct corners as [| c rest]; [intros ?%is_lower_sound | intros [? _]%ascends_step]; cbn [trace];
    rewrite ?splice_below by lra; now apply line_through_ends.
Qed.

Lemma trace_rest p c rest q h :
  ascends p (c :: rest) q = true -> Y c <= h -> trace p (c :: rest) q h = trace c rest q h.
Proof.
  intros [? ?]%ascends_step. apply splice_above.
  rewrite trace_start by assumption. now apply line_through_ends.
Qed.

Lemma trace_end corners : forall p q, ascends p corners q = true -> trace p corners q (Y q) = X q.
Proof.
  induction corners as [| c rest IH]; intros p q Ascends.
  - now apply line_through_ends, is_lower_sound.
  - destruct (ascends_step _ _ _ _ Ascends) as [_ Rest].
    rewrite trace_rest; auto. apply Rlt_le, (ascends_ends rest), Rest.
Qed.

Lemma trace_follows f corners : forall p q, ascends p corners q = true ->
  (forall h, Y p <= h -> f h = trace p corners q h) -> follows f (real p :: map real corners ++ [real q]).
Proof.
  induction corners as [| c rest IH]; intros p q Ascends Same.
  - apply is_lower_sound in Ascends. split; [easy | split; [| easy]].
    intros h [? ?]. rewrite Same by assumption. now apply along_line_through.
  - destruct (ascends_step _ _ _ _ Ascends) as [Rises Rest]. split; [easy | split].
    + intros h [? ?]. rewrite Same by assumption. cbn [trace]. rewrite splice_below by assumption.
      now apply along_line_through.
    + apply (IH c q Rest). intros h ?. rewrite Same by lra. now apply trace_rest.
Qed.

(** * Pieces *)

Definition covers (pieces : list piece) (across h : R) : Prop :=
  exists p, In p pieces /\ reaches p h /\ along (carrier p) h = across.

Lemma dot_covers p : covers [dot p] (X p) (Y p).
Proof. exists (dot p). split; [now left | split; [unfold reaches; simpl; lra | apply along_upright]]. Qed.

Lemma segments_cover h corners : forall p q, ascends p corners q = true -> Y p < h < Y q ->
  covers (segments p corners q) (trace p corners q h) h.
Proof.
  induction corners as [| c rest IH]; intros p q Ascends Between.
  - eexists. split; [now left | split; [unfold reaches; simpl; lra | easy]].
  - destruct (Rle_lt_dec h (Y c)).
    + eexists. split; [now left | split; [unfold reaches; simpl; lra | symmetry; now apply splice_below]].
    + rewrite trace_rest by (assumption || lra). apply ascends_step in Ascends as [_ Rest].
      destruct (IH c q Rest) as (piece & ? & ?); [lra |]. exists piece. split; [now right | easy].
Qed.
