(** The parts of the graph that a refutation by clauses speaks of: section 1 of certificates/clauses.md. *)
From Coq Require Import NArith QArith List.
Require Import Problem Lookup Keys Paths.
Import ListNotations.

Inductive node := Vertex (v : N) | Bend (e i : N).

(** As the refutation lists it. [Segment e i] follows [i] bends of the drawn edge [e]. *)
Inductive part := Path (path : list N) | Segment (e i : N) | Point (v : N).

(** Every point of a drawing is on one piece: a node, or a missing edge or a segment without its ends.
    A [Mark] has no points. It only keeps a [Point] from being listed twice. *)
Inductive piece := At (n : node) | OnEdge (e : N) | OnSegment (e i : N) | Mark (v : N).

(** A part, once it is read. The specification calls it a curve, but that name is taken by [Problem]. *)
Record strand := { source : node; target : node; straight : bool; inside : list piece }.

(** The instance, in tables. *)
Record scene := { places : table (option point); arcs : table edge; corners : table (table point) }.

Definition bend_list (e : edge) : list point := match bends e with Some ps => ps | None => [] end.

Definition scene_of (I : instance) : scene :=
  {| places := table_of (vertices I);
     arcs := table_of (edges I);
     corners := table_of (map (fun e => table_of (bend_list e)) (edges I)) |}.

Definition node_key (n : node) : positive :=
  match n with
  | Vertex v => (N.succ_pos v)~0
  | Bend e i => (pair_key (N.succ_pos e) (N.succ_pos i))~1
  end.

Definition piece_key (p : piece) : positive :=
  match p with
  | At n => (node_key n)~0~0
  | OnEdge e => (N.succ_pos e)~0~1
  | OnSegment e i => (pair_key (N.succ_pos e) (N.succ_pos i))~1~0
  | Mark v => (N.succ_pos v)~1~1
  end.

Fixpoint map_all {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with
  | [] => Some []
  | a :: rest => match f a, map_all f rest with Some b, Some bs => Some (b :: bs) | _, _ => None end
  end.

Section Reading.
  Variable S : scene.

  (** Where a node is drawn, if it is. *)
  Definition spot (n : node) : option point :=
    match n with
    | Vertex v => match find (places S) v with Some place => place | None => None end
    | Bend e i => match find (corners S) e with Some ps => find ps i | None => None end
    end.

  Definition is_drawn (n : node) : bool := if spot n then true else false.

  Definition path_strand (path : list N) : option strand :=
    match read_path (arcs S) path with
    | Some (first, inner, last) =>
        if existsb (fun v => is_drawn (Vertex v)) inner then None
        else Some {| source := Vertex first; target := Vertex last; straight := false;
                     inside := map OnEdge path ++ map (fun v => At (Vertex v)) inner |}
    | None => None
    end.

  Definition drawn_strand (low high : node) (p : piece) : option strand :=
    if (is_drawn low && is_drawn high)%bool
    then Some {| source := low; target := high; straight := true; inside := [p] |}
    else None.

  Definition segment_strand (e i : N) : option strand :=
    match find (arcs S) e with
    | Some {| tail := t; head := h; bends := Some _ |} =>
        drawn_strand (if (i =? 0)%N then Vertex (N.of_nat t) else Bend e (N.pred i))
                     (if is_drawn (Bend e i) then Bend e i else Vertex (N.of_nat h))
                     (OnSegment e i)
    | _ => None
    end.

  Definition read_part (p : part) : option strand :=
    match p with
    | Path path => path_strand path
    | Segment e i => segment_strand e i
    | Point v => drawn_strand (Vertex v) (Vertex v) (Mark v)
    end.
End Reading.

Definition ends (c : strand) : list node := [source c; target c].

(** No piece is inside two strands, and no end of a strand is inside one. *)
Definition meet_only_at_ends (strands : list strand) : bool :=
  match distinct_keys (map piece_key (flat_map inside strands)) with
  | Some taken => forallb (fun n => negb (has_key taken (piece_key (At n)))) (flat_map ends strands)
  | None => false
  end.
