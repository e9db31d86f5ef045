(** What borders, lines and pieces mean over the reals, and that [left_of] tells the truth. *)
From Coq Require Import Zcompare QArith Qreals Reals Lra Lia.
From Upe Require Import Problem Pieces.
Local Open Scope R_scope.

(** * Borders *)

Definition is_above (b : border) (h : R) : Prop :=
  match b with Under y => Q2R y <= h | Over y => Q2R y < h end.

Lemma is_above_or_not b h : is_above b h \/ ~ is_above b h.
Proof. destruct b; simpl; lra. Qed.

Lemma compare_heights_spec a b :
  CompareSpec (Q2R a = Q2R b) (Q2R a < Q2R b) (Q2R b < Q2R a) (compare_heights a b).
Proof.
  replace (compare_heights a b) with (a ?= b)%Q.
  - destruct (Qcompare_spec a b); constructor; auto using Qeq_eqR, Qlt_Rlt.
  - unfold compare_heights, Qcompare. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [-> |]; [| easy].
    symmetry. now apply Zmult_compare_compat_r.
Qed.

Lemma compare_borders_spec a b h :
  match compare_borders a b with
  | Lt => is_above b h -> is_above a h
  | Eq => is_above a h <-> is_above b h
  | Gt => is_above a h -> is_above b h
  end.
Proof.
  unfold compare_borders.
  destruct (compare_heights_spec (height_of a) (height_of b)), a, b; simpl in *; lra.
Qed.

Lemma no_higher_spec a b h : no_higher a b = true -> is_above b h -> is_above a h.
Proof.
  unfold no_higher. pose proof (compare_borders_spec a b h). destruct (compare_borders a b); easy || tauto.
Qed.

(** * Lines *)

Definition along (l : line) (h : R) : R := (IZR (offset l) + IZR (slope l) * h) / IZR (Zpos (weight l)).

Lemma positive_is_positive w : 0 < IZR (Zpos w).
Proof. now apply IZR_lt. Qed.

Lemma along_continuous l : continuity (along l).
Proof. unfold along. reg. Qed.

Lemma along_upright x h : along (upright x) h = Q2R x.
Proof. unfold along, Q2R. simpl. lra. Qed.

Lemma along_line_through p q h : Q2R (snd p) < Q2R (snd q) ->
  (along (line_through p q) h - Q2R (fst p)) * (Q2R (snd q) - Q2R (snd p))
  = (Q2R (fst q) - Q2R (fst p)) * (h - Q2R (snd p)).
Proof.
  destruct p as [[a b] [c d]], q as [[a' b'] [c' d']]. intros Rises%Rlt_Qlt.
  unfold along, line_through, homogeneous, Q2R, Qlt in *. cbn [fst snd Qnum Qden offset slope weight] in *.
  set (w := (Zpos b * Zpos d * (_ * c') - _)%Z).
  assert (Weight : (0 < w)%Z).
  { replace w with (Zpos b * Zpos b' * (c' * Zpos d - c * Zpos d'))%Z by (unfold w; ring).
    apply Z.mul_pos_pos; lia. }
  rewrite Z2Pos.id by assumption. apply IZR_lt in Weight. unfold w in *.
  rewrite !minus_IZR, !mult_IZR in *. field.
  repeat split; apply Rgt_not_eq; apply positive_is_positive || lra.
Qed.

Lemma line_through_ends p q : Q2R (snd p) < Q2R (snd q) ->
  along (line_through p q) (Q2R (snd p)) = Q2R (fst p) /\
  along (line_through p q) (Q2R (snd q)) = Q2R (fst q).
Proof.
  intro Rises. pose proof (along_line_through p q (Q2R (snd p)) Rises).
  pose proof (along_line_through p q (Q2R (snd q)) Rises). split; nra.
Qed.

Definition width (g : Z * Z) (h : R) : R := IZR (fst g) + IZR (snd g) * h.

Lemma gap_positive l m h : 0 < width (gap l m) h -> along l h < along m h.
Proof.
  pose proof (positive_is_positive (weight l)). pose proof (positive_is_positive (weight m)).
  replace (width (gap l m) h) with (IZR (Zpos (weight l)) * IZR (Zpos (weight m)) * (along m h - along l h)).
  - assert (0 < IZR (Zpos (weight l)) * IZR (Zpos (weight m))) by nra. nra.
  - unfold width, gap, along. cbn [fst snd]. rewrite !minus_IZR, !mult_IZR. field. lra.
Qed.

Lemma sign_at_spec g h :
  CompareSpec (width g (Q2R h) = 0) (width g (Q2R h) < 0) (0 < width g (Q2R h)) (sign_at g h).
Proof.
  pose proof (positive_is_positive (Qden h)).
  assert (Scaled : IZR (QDen h * fst g + Qnum h * snd g) = IZR (QDen h) * width g (Q2R h)).
  { unfold width, Q2R. rewrite plus_IZR, !mult_IZR. field. lra. }
  unfold sign_at.
  destruct (Z.compare_spec (QDen h * fst g + Qnum h * snd g) 0) as [S%(f_equal IZR) | S%IZR_lt | S%IZR_lt];
    constructor; nra.
Qed.

(** * Pieces *)

Definition reaches (p : piece) (h : R) : Prop := is_above (bottom p) h /\ ~ is_above (top p) h.

Definition lies_left (p q : piece) : Prop :=
  forall h, reaches p h -> reaches q h -> along (carrier p) h < along (carrier q) h.

Theorem left_of_sound p q : left_of p q = true -> lies_left p q.
Proof.
  unfold left_of. intros Test h [] []. apply gap_positive.
  set (low := if no_higher (bottom p) _ then _ else _) in Test.
  set (high := if no_higher (top p) _ then _ else _) in Test.
  set (g := gap _ _) in *.
  assert (Low : is_above low h) by (unfold low; now destruct (no_higher (bottom p) _)).
  assert (High : ~ is_above high h) by (unfold high; now destruct (no_higher (top p) _)).
  clearbody low high g.
  (* The width is linear in the height, so it is least at one end. *)
  destruct (sign_at_spec g (height_of low)), low, (sign_at_spec g (height_of high)), high; try discriminate;
    unfold width in *; simpl in *; destruct (Rtotal_order (IZR (snd g)) 0) as [| [|]]; nra.
Qed.
