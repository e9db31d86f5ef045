(** Where the nodes and the pieces are in an extension. No point is on two pieces. *)
From Coq Require Import Compare_dec NArith QArith Qreals Reals Lra Lia List.
Require Import Problem Lookup Strands.
Import ListNotations.
Open Scope R_scope.

Definition on_line (f : R -> R) (a b : R * R) :=
  forall h, snd a <= h <= snd b -> (f h - fst a) * (snd b - snd a) = (fst b - fst a) * (h - snd a).

Lemma follows_segment f l : forall i a b, follows f l ->
  nth_error l i = Some a -> nth_error l (S i) = Some b -> snd a < snd b /\ on_line f a b.
Proof.
  induction l as [| [x0 y0] [| [x1 y1] l] IH]; intros [| i] a b Follows; try easy; try now destruct i.
  - intros [= <-] [= <-]. now destruct Follows as (? & ? & _).
  - apply IH, Follows.
Qed.

Lemma follows_upward f l i a : follows f l -> nth_error l i = Some a ->
  forall j b, nth_error l j = Some b -> ((i < j)%nat -> snd a < snd b) /\ (i = j -> snd a = snd b).
Proof.
  intros Follows A j b B. split; [| intros ->; congruence]. intro Later. revert b B.
  induction Later as [| j Later IH]; intros b B; [now apply (follows_segment f l i) |].
  destruct (nth_error l j) as [c |] eqn:C.
  - apply (Rlt_trans _ (snd c)); [now apply IH | now apply (follows_segment f l j)].
  - apply nth_error_None, le_S, nth_error_None in C. congruence.
Qed.

Lemma on_line_ends f a b : snd a < snd b -> on_line f a b -> f (snd a) = fst a /\ f (snd b) = fst b.
Proof. intros Rises Line. pose proof (Line (snd a)). pose proof (Line (snd b)). split; nra. Qed.

Lemma spot_vertex I v p : spot (scene_of I) (Vertex v) = Some p -> nth_error (vertices I) (N.to_nat v) = Some (Some p).
Proof. simpl. rewrite find_table_of. destruct (nth_error _ _); congruence. Qed.

Lemma spot_bend I e i ed :
  is_edge I (N.to_nat e) ed -> spot (scene_of I) (Bend e i) = nth_error (bend_list ed) (N.to_nat i).
Proof. intro Edge. simpl. now rewrite find_table_of, (map_nth_error _ _ _ Edge), find_table_of. Qed.

Section Pieces.
  Variables (I : instance) (D : drawing).
  Hypothesis Ext : extension I D.

  Definition position (n : node) : R * R :=
    match n, spot (scene_of I) n with
    | Vertex v, _ => place D (N.to_nat v)
    | Bend _ _, Some p => real p
    | Bend _ _, None => (0, 0)
    end.

  Lemma position_drawn n p : spot (scene_of I) n = Some p -> position n = real p.
  Proof.
    destruct n; intro Spot; [| unfold position; now rewrite Spot].
    now apply (drawn_vertices_stay _ _ Ext), spot_vertex.
  Qed.

  Definition polyline (ed : edge) (ps : list point) := place D (tail ed) :: map real ps ++ [place D (head ed)].

  (** [p] is on edge [e], whose record is [ed], and is not one of its ends. *)
  Definition on_edge (e : N) (ed : edge) (p : R * R) :=
    is_edge I (N.to_nat e) ed /\ passes D ed (snd p) /\ curve D (N.to_nat e) (snd p) = fst p.

  Inductive lies (p : R * R) : piece -> Prop :=
  | at_vertex v : is_vertex I (N.to_nat v) -> place D (N.to_nat v) = p -> lies p (At (Vertex v))
  | on_missing e ed : on_edge e ed p -> bends ed = None -> lies p (OnEdge e)
  | at_bend e ed ps i : on_edge e ed p -> bends ed = Some ps ->
      nth_error (polyline ed ps) (S (N.to_nat i)) = Some p -> lies p (At (Bend e i))
  | on_segment e ed ps i a b : on_edge e ed p -> bends ed = Some ps ->
      nth_error (polyline ed ps) (N.to_nat i) = Some a -> nth_error (polyline ed ps) (S (N.to_nat i)) = Some b ->
      snd a < snd p < snd b -> lies p (OnSegment e i).

  Lemma vertex_off_edge v e ed p : is_vertex I v -> place D v = p -> ~ on_edge e ed p.
  Proof. intros Vertex <- (Edge & Passes & On). now apply (no_vertex_on_an_edge _ _ Ext _ _ v Edge). Qed.

  Lemma one_edge_at e ed f fd p : on_edge e ed p -> on_edge f fd p -> e = f /\ ed = fd.
  Proof.
    intros (E & PassesE & OnE) (F & PassesF & OnF). destruct (N.eq_dec e f) as [-> | Other].
    - unfold is_edge in *. split; congruence.
    - destruct (no_crossing _ _ Ext _ _ _ _ (snd p) E F); auto; [lia | congruence].
  Qed.

  (** The corners of a polyline are numbered upward. *)
  Lemma corner_order e ed ps p i a j b : on_edge e ed p -> bends ed = Some ps ->
    nth_error (polyline ed ps) i = Some a -> nth_error (polyline ed ps) j = Some b ->
    (snd a <= snd b -> (i <= j)%nat) /\ (snd a < snd b -> (i < j)%nat).
  Proof.
    intros (Edge & _) Bends A B.
    destruct (follows_upward _ _ _ _ (drawn_edges_stay _ _ Ext _ _ _ Edge Bends) B _ _ A) as [Lower Same].
    destruct (lt_eq_lt_dec j i) as [[L | L] | L]; [apply Lower in L | pose proof (Same L) |]; split; lia || lra.
  Qed.

  Lemma bend_off_segment e ed ps p i j a b : on_edge e ed p -> bends ed = Some ps ->
    nth_error (polyline ed ps) i = Some p ->
    nth_error (polyline ed ps) j = Some a -> nth_error (polyline ed ps) (S j) = Some b -> ~ snd a < snd p < snd b.
  Proof.
    intros On Bends P A B [Above Under].
    apply (corner_order _ _ _ _ _ _ _ _ On Bends A P) in Above.
    apply (corner_order _ _ _ _ _ _ _ _ On Bends P B) in Under. lia.
  Qed.

  Theorem one_piece_at p one other : lies p one -> lies p other -> one = other.
  Proof.
    intros [v V Place | e ed On Bends | e ed ps i On Bends P | e ed ps i a b On Bends A B Between]
           [w W Place' | f fd On' Bends' | f fd qs j On' Bends' P' | f fd qs j c d On' Bends' C D' Between'];
      try (now destruct (vertex_off_edge _ _ _ _ V Place On'));
      try (now destruct (vertex_off_edge _ _ _ _ W Place' On));
      try destruct (one_edge_at _ _ _ _ _ On On') as [<- <-]; try congruence;
      try (replace qs with ps in * by congruence;
           pose proof (fun i a j b => corner_order _ _ _ _ i a j b On Bends) as Order).
    - do 2 f_equal. apply N2Nat.inj, (vertices_apart _ _ Ext); congruence.
    - do 2 f_equal. destruct (Order _ _ _ _ P P') as [Up _], (Order _ _ _ _ P' P) as [Down _].
      specialize (Up (Rle_refl _)). specialize (Down (Rle_refl _)). lia.
    - now destruct (bend_off_segment _ _ _ _ _ _ _ _ On Bends P C D').
    - now destruct (bend_off_segment _ _ _ _ _ _ _ _ On Bends P' A B).
    - f_equal. assert (N.to_nat i < S (N.to_nat j))%nat by (apply (Order _ _ _ _ A D'); lra).
      assert (N.to_nat j < S (N.to_nat i))%nat by (apply (Order _ _ _ _ C B); lra). lia.
  Qed.
End Pieces.
