(** In a layout, the missing edges that cross the spans of an accepted plan make a derivation of its schedule.

    A join or a cut puts spans side by side, and so it does with the arcs that cross them. A lift is the sweep
    through one cell. The derivation is for the whole missing graph, and places the sites in the plan's cells. *)
From Coq Require Import NArith ZArith Lia List Bool ZifyBool Permutation.
From Upe Require Import Distinct Survey Layout Tiling TilingSound Derivations Sweeps MissingGraph Cells Plans.
Import ListNotations.
Local Open Scope Z_scope.

Lemma add_cells_app p : forall others, add_cells p others = cells_of p ++ others.
Proof.
  unfold cells_of. induction p as [| | ? ? ? IH | ? ? IH ? IH' | ? ? IH ? IH' | |]; intro others; simpl; auto.
  - now rewrite (IH (_ :: others)), (IH [_]), <- app_assoc.
  - now rewrite IH, (IH (add_cells _ _)), IH', app_assoc.
  - now rewrite IH, (IH (add_cells _ _)), IH', app_assoc.
Qed.

Lemma same_boundary_equal a b : same_boundary a b = true -> a = b.
Proof. destruct a, b; try easy; now intros ->%Pos.eqb_eq%object_key_injective. Qed.

Lemma same_span_equal s t : same_span s t = true -> s = t.
Proof.
  destruct s, t. intros [[Line%Z.eqb_eq ?%same_boundary_equal]%andb_prop ?%same_boundary_equal]%andb_prop.
  simpl in *. congruence.
Qed.

Section Plans.
  Context {S : survey} (L : layout S).

  (** The place of a boundary from left to right. *)
  Definition position (b : boundary) : Z := match b with Before o => before L o | After o => after L o end.

  (** The arcs that cross a span, in the order in which a region that faces [f] reads them. *)
  Definition arcs_across (f : facing) (s : span) : list arc :=
    match f with
    | Up => crossing L (line s) (position (left_end s)) (position (right_end s))
    | Down => rev (crossing L (line s) (position (right_end s)) (position (left_end s)))
    end.

  (** The ends of the span are in the order in which it is read. *)
  Definition ordered (f : facing) (s : span) : Prop :=
    match f with
    | Up => position (left_end s) <= position (right_end s)
    | Down => position (right_end s) <= position (left_end s)
    end.

  (** The list of arcs that a derivation has at these gates. *)
  Definition arcs_at (f : facing) (g : gates) : list arc :=
    match g with OneGate s => arcs_across f s | TwoGates r l => arcs_across f r ++ Divider :: arcs_across f l end.

  Definition all_ordered (f : facing) (g : gates) : Prop := forall e, ordered f (gate_at e g).

  (** * Boundaries *)

  Lemma touches_within v b : touches S v b = true -> before L (Vertex v) <= position b <= after L (Vertex v).
  Proof.
    pose proof (interval_not_empty _ L (Vertex v)).
    assert (Wall : forall e, is_wall S e && ((v =? tail_of S e) || (v =? head_of S e))%N = true ->
              before L (Vertex v) <= before L (Edge e) < after L (Vertex v)).
    { intros e [?%(wall_is_listed _ L) ?]%andb_prop. apply edge_within_end; [easy | unfold is_end; lia]. }
    destruct b as [[| | u | e] | [| | u | e]]; try easy; unfold touches; simpl; rewrite ?edge_is_thin;
      (intros ->%N.eqb_eq || intros ?%Wall); lia.
  Qed.

  Lemma precedes_sound a b : precedes S a b = true -> position a <= position b.
  Proof.
    intros [[[->%same_boundary_equal | Touches]%orb_prop | Touches]%orb_prop | Left%(left_of_holds _ L)]%orb_prop.
    - easy.
    - destruct a as [[] |]; try easy. now apply touches_within in Touches.
    - destruct b as [| []]; try easy. now apply touches_within in Touches.
    - pose proof (interval_not_empty _ L (object_of a)). pose proof (interval_not_empty _ L (object_of b)).
      destruct a, b; simpl in *; lia.
  Qed.

  Lemma is_ordered_sound f s : is_ordered S f s = true -> ordered f s.
  Proof. destruct f; apply precedes_sound. Qed.

  (** * Spans side by side *)

  Lemma across_app f k a b c : ordered f (Build_span k a b) -> ordered f (Build_span k b c) ->
    arcs_across f (Build_span k a c) = arcs_across f (Build_span k a b) ++ arcs_across f (Build_span k b c).
  Proof. destruct f; simpl; intros; [| rewrite <- rev_app_distr; f_equal]; now apply crossing_app. Qed.

  Lemma continue_shape e s t u : continue e s t = Some u -> exists k a b c,
    match e with
    | Left => s = Build_span k b c /\ t = Build_span k a b
    | Right => s = Build_span k a b /\ t = Build_span k b c
    end /\ u = Build_span k a c.
  Proof.
    destruct s as [k a b], t as [k' c d]. unfold continue. simpl. destruct (Z.eqb_spec k k') as [<- |]; [| easy].
    destruct e; (destruct (same_boundary _ _) eqn:Same; [apply same_boundary_equal in Same as <- | easy]);
      intros [= <-]; now repeat eexists.
  Qed.

  Lemma join_spans f e s t u : continue e s t = Some u -> ordered f s -> ordered f t ->
    ordered f u /\ arcs_across f u = glue e (arcs_across f s) (arcs_across f t).
  Proof.
    intros (k & a & b & c & Shape & ->)%continue_shape ? ?.
    destruct e, Shape as [-> ->]; (split; [destruct f; simpl in *; lia | now apply across_app]).
  Qed.

  Lemma cut_spans f e s t u : continue e s t = Some u -> ordered f u -> ordered (turn f) t ->
    arcs_across f s = glue e (arcs_across f u) (rev (arcs_across (turn f) t)).
  Proof.
    assert (Turned : forall k a b, rev (arcs_across (turn f) (Build_span k a b)) = arcs_across f (Build_span k b a))
      by (destruct f; simpl; auto using rev_involutive).
    intros (k & a & b & c & Shape & ->)%continue_shape ? ?.
    destruct e, Shape as [-> ->]; rewrite Turned; apply across_app; now destruct f.
  Qed.

  (** A step works at one end of the list, and leaves the rest of it alone. *)
  Lemma at_one_end f e g : exists rest,
    arcs_at f g = glue e rest (arcs_across f (gate_at e g)) /\
    forall s, arcs_at f (replace_gate e g s) = glue e rest (arcs_across f s).
  Proof.
    destruct g as [s | r l]; [exists []; destruct e; simpl; split; intros; now rewrite ?app_nil_r |].
    destruct e; [now exists (Divider :: arcs_across f l) | exists (arcs_across f r ++ [Divider])].
    simpl. split; intros; now rewrite <- app_assoc.
  Qed.

  Lemma glue_assoc e (a b c : list arc) : glue e a (glue e b c) = glue e (glue e a b) c.
  Proof. destruct e; simpl; now rewrite app_assoc. Qed.

  Lemma replace_ordered f e g s : all_ordered f g -> ordered f s -> all_ordered f (replace_gate e g s).
  Proof. intros All ? e'. specialize (All e'). now destruct g, e, e'. Qed.

  (** * The derivation *)

  Variable cells : list cell.
  Hypothesis Tiled : is_tiling S cells = true.

  (** The sites in the cells of a plan. *)
  Definition sites_of (p : plan) : list N := flat_map (sites_in L) (cells_of p).

  Lemma lift_sweeps f c : In c cells ->
    sweeps (star (missing_graph S)) f (sites_in L c) (arcs_across f (entrance f c)) (arcs_across f (exit f c)).
  Proof.
    intros Sweep%(sweep_cell L _ Tiled). destruct f; [easy | exact (sweeps_turn _ (star_rev _) _ _ _ _ Sweep)].
  Qed.

  Lemma corner_derives f v a b g : gates_of S f (AtCorner v a b) = Some g ->
    all_ordered f g /\ derives (missing_graph S) f (Corner v) [] (arcs_at f g).
  Proof.
    simpl. destruct (station S v) as [[p s] |] eqn:At; [| easy]. destruct (_ && _) eqn:Fits; intros [= <-].
    apply andb_prop in Fits as [[A%touches_within B%touches_within]%andb_prop Ordered%is_ordered_sound].
    split; [easy |]. assert (Drawn : is_drawn S v = true) by (unfold is_drawn; now rewrite At).
    rewrite <- (slab_of_drawn _ L _ _ _ At). destruct f; simpl.
    - destruct (corner_crossing L Up v (position a) (position b)) as (legs & -> & ? & ?); try easy. now constructor.
    - destruct (corner_crossing L Down v (position b) (position a)) as (legs & -> & ? & Legs); try easy.
      rewrite <- map_rev. constructor; [now apply NoDup_rev | now intros l ?%in_rev%Legs].
  Qed.

  (** The induction also keeps the ends of each span in order, since only then do spans add up. *)
  Theorem plan_derives p : forall f g, gates_of S f p = Some g -> incl (cells_of p) cells ->
    all_ordered f g /\ derives (missing_graph S) f (schedule_of p) (sites_of p) (arcs_at f g).
  Proof.
    unfold sites_of.
    induction p as [| v a b | e c main IH | e main IH more IH' | e main IH more IH' | b main IH | main IH];
      intros f result;
      [| intros ? _; now apply corner_derives with a b | ..]; unfold cells_of; simpl.
    - destruct f; intros [= <-] _. simpl. rewrite crossing_nothing by lia.
      split; [intro; now apply left_of_holds | constructor].
    - destruct (gates_of S f main) as [g |] eqn:Main; [| easy]. destruct (same_span _ _) eqn:Same; intros [= <-].
      apply same_span_equal in Same. rewrite add_cells_app, flat_map_app.
      intros [Earlier [C _]%incl_cons_inv]%incl_app_inv.
      destruct (IH _ _ Main Earlier) as [Ordered Derives], (at_one_end f e g) as (rest & Before & ->). split.
      + apply replace_ordered; [easy |]. specialize (Ordered e). rewrite Same in Ordered. now destruct f.
      + rewrite Before, Same in Derives.
        pose proof (sweeps_glue _ _ e _ _ _ _ _ _ (sweeps_nothing _ _ rest) (lift_sweeps f c C)) as Sweep.
        destruct (Z.odd _); [| constructor];
          apply (derives_sweep _ _ _ _ _ _ _ _ Derives Sweep); simpl; now rewrite app_nil_r.
    - destruct (gates_of S f main) as [g |] eqn:Main, (gates_of S f more) as [[t |] |] eqn:More; try easy.
      destruct (continue _ _ _) as [u |] eqn:Joined; intros [= <-].
      rewrite add_cells_app, flat_map_app. intros [Earlier Later]%incl_app_inv.
      destruct (IH _ _ Main Earlier) as [Ordered Derives], (IH' _ _ More Later) as [Ordered' Derives'].
      destruct (join_spans f _ _ _ _ Joined (Ordered e) (Ordered' e))
        as [? Arcs], (at_one_end f e g) as (rest & Before & ->).
      split; [now apply replace_ordered |]. rewrite Arcs, glue_assoc, <- Before. now constructor.
    - destruct (gates_of S f main) as [g |] eqn:Main, (gates_of S (turn f) more) as [[t |] |] eqn:More; try easy.
      destruct (continue _ _ _) as [u |] eqn:Shortened; [| easy]. destruct (is_ordered S f u) eqn:Rest; intros [= <-].
      apply is_ordered_sound in Rest. rewrite add_cells_app, flat_map_app. intros [Earlier Later]%incl_app_inv.
      destruct (IH _ _ Main Earlier) as [Ordered Derives], (IH' _ _ More Later) as [Ordered' Derives'].
      destruct (at_one_end f e g) as (rest & Before & ->). split; [now apply replace_ordered |].
      rewrite Before, (cut_spans f _ _ _ _ Shortened Rest (Ordered' e)), glue_assoc in Derives.
      exact (derives_cut _ _ _ _ _ _ _ _ _ Derives Derives').
    - destruct (gates_of S f main) as [[[k a c] |] |] eqn:Main; try easy.
      destruct (_ && _) eqn:Parts; intros [= <-] Earlier.
      apply andb_prop in Parts as [?%is_ordered_sound ?%is_ordered_sound]. split; [now intros [] |].
      constructor. rewrite <- across_app by easy. now apply (IH _ _ Main).
    - destruct (gates_of S f main) as [[| r l] |] eqn:Main; try easy.
      destruct (continue _ _ _) as [u |] eqn:Joined; intros [= <-] Earlier.
      destruct (IH _ _ Main Earlier) as [Ordered Derives].
      destruct (join_spans f _ _ _ _ Joined (Ordered Right) (Ordered Left)) as [? Arcs].
      split; [easy |]. simpl. rewrite Arcs. now constructor.
  Qed.

  (** Nothing crosses the last gate of a face. *)
  Lemma face_derives p : is_face S p = true -> incl (cells_of p) cells ->
    derives (missing_graph S) Up (schedule_of p) (sites_of p) [].
  Proof.
    unfold is_face. destruct (gates_of S Up p) as [[s |] |] eqn:Gates; try easy. intros Closed Cells.
    destruct (plan_derives _ _ _ Gates Cells) as [_ Derives].
    simpl in Derives. rewrite crossing_nothing in Derives; [easy |].
    apply orb_prop in Closed as [->%same_boundary_equal |]; lia.
  Qed.
End Plans.

(** The outcome of the geometry: the sites are shared out among the faces, and each face has a derivation that
    places its share. *)
Theorem faces_are_filled S plans : layout S -> are_all_faces S plans = true ->
  exists share, filling S (map schedule_of plans) share.
Proof.
  intros L [Faces Tiled]%andb_prop. rewrite forallb_forall in Faces.
  assert (All : flat_map (sites_in L) (flat_map cells_of plans) = flat_map (sites_of L) plans).
  { clear. induction plans as [| p plans IH]; [easy |]. simpl. now rewrite flat_map_app, IH. }
  exists (fun face => sites_of L (nth (N.to_nat face) plans Floor)). split.
  - intros face t. rewrite nth_error_map. destruct (nth_error plans _) as [p |] eqn:At; intros [= <-].
    rewrite (nth_error_nth _ _ _ At). apply nth_error_In in At. split.
    + apply (face_derives L _ Tiled); [auto |]. intros c ?. apply in_flat_map. eauto.
    + apply (distinct_part _ plans); [rewrite <- All; now apply sites_distinct | easy].
  - intros e Site%(first_site_in_some_cell L _ Tiled). rewrite All in Site.
    apply in_flat_map in Site as (p & [i At]%In_nth_error & Site). exists (N.of_nat i), (schedule_of p).
    now rewrite Nat2N.id, nth_error_map, (nth_error_nth _ _ _ At), At.
Qed.
