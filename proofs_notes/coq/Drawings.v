(** The checker for a yes: a drawing of the whole graph with rational points and polylines.

    The evidence has an entry for each vertex and each edge, in the order of the instance. Each has a rank
    from left to right (see Shapes.v). What the certificate repeats from the instance need not be written. *)
From Coq Require Import NArith List Bool.
From Upe Require Import Problem Lookup Polyline Shapes.
Import ListNotations.

(** [Stays] is where the instance has it, and [Runs] has the instance's bends, if any.
    [Unplaced] and [Unrouted] stand for what a false certificate leaves out. *)
Inductive vertex_entry := Stays (rank : N) | Placed (rank : N) (p : point) | Unplaced.
Inductive edge_entry := Runs (rank : N) | Routed (rank : N) (corners : list point) | Unrouted.

Record sketch := Sketch { vertex_entries : list vertex_entry; edge_entries : list edge_entry }.

Record spot := { spot_rank : N; spot_point : point }.
Record stroke := { stroke_rank : N; stroke_start : point; stroke_corners : list point; stroke_end : point }.

(** [f] on each pair of members. It fails if [f] does, or if the lengths differ. *)
Fixpoint match_up {A B C} (f : A -> B -> option C) (l : list A) (m : list B) : option (list C) :=
  match l, m with
  | [], [] => Some []
  | a :: l, b :: m =>
      match f a b, match_up f l m with Some c, Some rest => Some (c :: rest) | _, _ => None end
  | _, _ => None
  end.

(** What the instance has drawn is always taken from the instance, so the proof needs nothing of [same_point]
    and [retraces]. They are there to refuse a certificate that has moved it. *)
Definition spot_of (drawn : option point) (entry : vertex_entry) : option spot :=
  match drawn, entry with
  | Some p, Stays rank | None, Placed rank p => Some (Build_spot rank p)
  | Some p, Placed rank q => if same_point p q then Some (Build_spot rank p) else None
  | _, _ => None
  end.

Definition corners_of (p q : point) (drawn : option (list point)) (entry : edge_entry)
    : option (N * list point) :=
  match drawn, entry with
  | None, Runs rank => Some (rank, [])
  | Some corners, Runs rank | None, Routed rank corners => Some (rank, corners)
  | Some corners, Routed rank others => if retraces p corners others q then Some (rank, corners) else None
  | _, Unrouted => None
  end.

Definition stroke_of (spots : table spot) (e : edge) (entry : edge_entry) : option stroke :=
  match Lookup.find spots (N.of_nat (tail e)), Lookup.find spots (N.of_nat (head e)) with
  | Some (Build_spot _ p), Some (Build_spot _ q) =>
      match corners_of p q (bends e) entry with
      | Some (rank, corners) => if ascends p corners q then Some (Build_stroke rank p corners q) else None
      | None => None
      end
  | _, _ => None
  end.

Definition spot_shape (s : spot) : shape := (spot_rank s, [dot (spot_point s)]).
Definition stroke_shape (s : stroke) : shape :=
  (stroke_rank s, segments (stroke_start s) (stroke_corners s) (stroke_end s)).

Definition check_drawing (I : instance) (evidence : sketch) : bool :=
  match match_up spot_of (vertices I) (vertex_entries evidence) with
  | Some spots =>
      match match_up (stroke_of (table_of spots)) (edges I) (edge_entries evidence) with
      | Some strokes => none_meet (map spot_shape spots ++ map stroke_shape strokes)
      | None => false
      end
  | None => false
  end.
