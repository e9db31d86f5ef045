(** The two orders of an extension, and the rules that they obey. This file has only definitions.

    The vertices of an extension have a vertical order. Its vertices and edges together, the _parts_, have a
    horizontal order, in which a part comes before every part that is right of it on some horizontal line.
    OrdersNecessary.v proves that these orders obey the rules below, and OrdersSufficient.v makes an extension from
    any orders that obey them. The rules are those of certificates/clauses.md, for whole edges. *)
From Coq Require Import QArith Reals List Bool.
From Upe Require Import Problem.
Import ListNotations.
Local Open Scope R_scope.

(** * Polylines with real corners. The polyline starts at [p] and goes on through the corners [later]. *)

(** Each corner is higher than the one before. *)
Fixpoint rising (p : R * R) (later : list (R * R)) : Prop :=
  match later with [] => True | q :: rest => snd p < snd q /\ rising q rest end.

(** Where the line through [p] and [q] passes height [h]. *)
Definition chord (p q : R * R) (h : R) : R := fst p + (fst q - fst p) / (snd q - snd p) * (h - snd p).

(** Where a rising polyline passes height [h]. *)
Fixpoint across (p : R * R) (later : list (R * R)) (h : R) : R :=
  match later with
  | [] => fst p
  | q :: rest => if Rle_dec h (snd q) then chord p q h else across q rest h
  end.

(** * Orders *)

(** Of two different numbers, exactly one comes before the other. *)
Record tournament (before : nat -> nat -> Prop) : Prop := {
  one_way : forall c d, before c d -> ~ before d c;
  some_way : forall c d, c <> d -> before c d \/ before d c
}.

Definition is_transitive (order : nat -> nat -> Prop) : Prop := forall c d e, order c d -> order d e -> order c e.

(** A strict total order. *)
Definition horizontal_order (before : nat -> nat -> Prop) : Prop := tournament before /\ is_transitive before.

(** The order by rank, in which equal ranks are ordered by number. *)
Definition by_rank (rank : nat -> R) (c d : nat) : Prop := rank c < rank d \/ rank c = rank d /\ (c < d)%nat.

Section Instance.
  Variable I : instance.

  (** * Parts. With n vertices, part [v] is vertex [v] and part [n + i] is edge [i]. *)

  Definition vertex_count : nat := length (vertices I).
  Definition part_count : nat := vertex_count + length (edges I).
  Definition is_part (c : nat) : Prop := (c < part_count)%nat.

  (** The edge that part [c] is, if it is one. *)
  Definition edge_of (c : nat) : option edge :=
    if c <? vertex_count then None else nth_error (edges I) (c - vertex_count).

  (** The ends of an edge are its tail and its head. Both ends of a vertex are the vertex. *)
  Definition lower_end (c : nat) : nat := match edge_of c with Some e => tail e | None => c end.
  Definition upper_end (c : nat) : nat := match edge_of c with Some e => head e | None => c end.
  Definition is_end (v c : nat) : bool := (v =? lower_end c) || (v =? upper_end c).

  Definition drawn_at (v : nat) : option point := nth v (vertices I) None.
  Definition is_drawn_vertex (v : nat) : bool := if drawn_at v then true else false.
  Definition is_drawn_edge (e : edge) : bool := if bends e then true else false.

  (** The fixed parts are those whose shape we cannot choose: what is drawn, and the ends of the drawn edges. *)
  Definition is_fixed (c : nat) : bool :=
    match edge_of c with
    | Some e => is_drawn_edge e
    | None => is_drawn_vertex c || existsb (fun e => is_drawn_edge e && ((c =? tail e) || (c =? head e))) (edges I)
    end.

  (** An instance is anchored if the ends of its drawn edges are drawn, as they are in every instance file. *)
  Definition anchored : bool := forallb (fun v => implb (is_fixed v) (is_drawn_vertex v)) (seq 0 vertex_count).

  (** The corners of a fixed part that follow its lower end, with points of any type. *)
  Definition later_corners {P} (of_vertex : nat -> P) (of_bend : point -> P) (c : nat) : list P :=
    match edge_of c with
    | Some e => map of_bend (match bends e with Some ps => ps | None => [] end) ++ [of_vertex (head e)]
    | None => []
    end.

  (** * The rules *)

  (** Edges join vertices, and no straight edge is drawn twice. *)
  Record well_formed : Prop := {
    ends_exist : forall c e, edge_of c = Some e -> is_vertex I (tail e) /\ is_vertex I (head e);
    drawn_once : forall c d e, edge_of c = Some e -> edge_of d = Some e -> bends e = Some [] -> c = d
  }.

  (** Edges rise. A part [g] that reaches the height of a vertex [v], and does not end at [v], does not come
      between [v] and an edge at [v]: this is the rule Split. *)
  Record obeys_heights (no_higher before : nat -> nat -> Prop) : Prop := {
    heads_higher : forall c e, edge_of c = Some e -> ~ no_higher (head e) (tail e);
    no_split : forall c v g, is_part c -> is_part g -> is_end v c = true -> is_end v g = false ->
      no_higher (lower_end g) v -> no_higher v (upper_end g) ->
      before c g /\ before v g \/ before g c /\ before g v
  }.

  Section Spots.
    (** A point for each vertex. Of a vertex that is not fixed, only the height is ever used. *)
    Variable spot : nat -> R * R.

    (** The drawn vertices are where the instance has them. *)
    Definition keeps_drawn : Prop := forall v p, drawn_at v = Some p -> spot v = real p.

    (** The vertical order of the points. *)
    Definition by_height (u v : nat) : Prop := snd (spot u) <= snd (spot v).

    (** A part spans the heights of its ends and those between. It occupies them too, but for the ends of an edge. *)
    Definition spans (c : nat) (h : R) : Prop := snd (spot (lower_end c)) <= h <= snd (spot (upper_end c)).
    Definition occupies (c : nat) (h : R) : Prop :=
      match edge_of c with Some e => snd (spot (tail e)) < h < snd (spot (head e)) | None => h = snd (spot c) end.

    (** The two parts have a common end at height [h]. *)
    Definition share_end (c d : nat) (h : R) : Prop :=
      exists v, is_end v c = true /\ is_end v d = true /\ h = snd (spot v).

    (** A fixed part is the polyline through its corners, and passes height [h] at [course c h]. *)
    Definition corners (c : nat) : list (R * R) := spot (lower_end c) :: later_corners spot real c.
    Definition course (c : nat) : R -> R := across (spot (lower_end c)) (later_corners spot real c).

    Definition fixed_parts_rise : Prop :=
      forall c, is_part c -> is_fixed c = true -> rising (spot (lower_end c)) (later_corners spot real c).

    (** Each corner of a fixed part is on the side of every other fixed part that the order says, unless it is an
        end of both. These are the facts of certificates/clauses.md. *)
    Definition obeys_corners (before : nat -> nat -> Prop) : Prop :=
      forall c d p, is_part c -> is_part d -> is_fixed c = true -> is_fixed d = true -> c <> d ->
        In p (corners c) -> spans d (snd p) -> ~ share_end c d (snd p) ->
        before c d /\ fst p < course d (snd p) \/ before d c /\ course d (snd p) < fst p.
  End Spots.

  (** All the rules. The fixed parts are taken to run through [spot]. *)
  Record suitable (spot : nat -> R * R) (no_higher before : nat -> nat -> Prop) : Prop := {
    suitable_graph : well_formed;
    suitable_heights : obeys_heights no_higher before;
    suitable_rise : fixed_parts_rise spot;
    suitable_corners : obeys_corners spot before
  }.

  (** The vertices have points for which a suitable horizontal order exists. *)
  Definition has_suitable_points : Prop :=
    exists spot before, keeps_drawn spot /\ horizontal_order before /\ suitable spot (by_height spot) before.

  (** * For an anchored instance, the rules need no points but the drawn ones *)

  (** The point given to a missing vertex has no effect on the rules. *)
  Definition drawn_point (v : nat) : point := match drawn_at v with Some p => p | None => (0, 0)%Q end.

  (** An order of the vertices, with ties allowed, that the drawn heights obey. *)
  Record vertical_order (no_higher : nat -> nat -> Prop) : Prop := {
    heights_compare : forall u v, no_higher u v \/ no_higher v u;
    heights_transitive : is_transitive no_higher;
    heights_drawn : forall u v p q, drawn_at u = Some p -> drawn_at v = Some q -> (snd p <= snd q)%Q -> no_higher u v
  }.

  (** Suitable vertical and horizontal orders exist. *)
  Definition has_suitable_orders : Prop :=
    exists no_higher before, vertical_order no_higher /\ horizontal_order before /\
      suitable (fun v => real (drawn_point v)) no_higher before.

  (** * The parts in a drawing *)

  (** Where part [c] is at height [h]. *)
  Definition track (D : drawing) (c : nat) : R -> R :=
    if edge_of c then curve D (c - vertex_count) else fun _ => x D c.

  (** On every horizontal line, the drawing has the parts in the given order. *)
  Definition realises (D : drawing) (before : nat -> nat -> Prop) : Prop :=
    forall c d h, is_part c -> is_part d -> occupies (place D) c h -> occupies (place D) d h ->
      before c d -> track D c h < track D d h.
End Instance.
