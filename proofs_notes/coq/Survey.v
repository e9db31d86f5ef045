(** What the checker of tables measures in the drawn part: how high things are, and what is left of what.

    The heights of the drawn vertices are the *levels*. They cut the plane into horizontal *slabs*, numbered
    from the bottom. Level i is the slab 2i + 1, and the even slabs are the open bands between levels. A bend
    has no level: a drawn edge is one wall, however it bends. This is the only file of the checker that
    computes with coordinates. LayoutSound.v says what its results mean in an extension. *)
From Coq Require Import NArith ZArith QArith List Bool.
From Upe Require Import Problem Lookup Pieces.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Z_scope.

(** What can bound a part of the plane on the left or right. [West] and [East] lie beyond everything. *)
Inductive object := West | East | Vertex (v : N) | Edge (e : N).

(** A different key for each object. *)
Definition object_key (o : object) : positive :=
  match o with West => 1 | East => 2 | Vertex v => (N.succ_pos v)~0~0 | Edge e => (N.succ_pos e)~1 end.

Definition same_object (o p : object) : bool := Pos.eqb (object_key o) (object_key p).

(** The instance, in tables. *)
Record survey := {
  vertex_list : list N;
  edge_list : list N;
  tail_of : N -> N;
  head_of : N -> N;
  (** The point and the slab of a drawn vertex. *)
  station : N -> option (point * Z);
  (** The corners of a drawn edge from bottom to top, with its ends. *)
  polyline : N -> option (table point);
  slab_count : Z
}.

(** * Making a survey *)

(** The positions of a list's members, counted from [first]. *)
Fixpoint positions {A} (first : N) (l : list A) : list N :=
  match l with [] => [] | _ :: rest => first :: positions (N.succ first) rest end.

Definition lower (g h : Q) : bool := match compare_heights g h with Lt => true | _ => false end.

(** The last multiple of [stride] that passes a test, if those that pass come first. It takes logarithmic
    time. Whoever uses the result tests it, so nothing is proved about this function. *)
Fixpoint last_passing (fuel : nat) (test : N -> bool) (stride : N) : N :=
  match fuel with
  | S fuel =>
      if test stride
      then let i := last_passing fuel test (N.double stride) in if test (i + stride)%N then (i + stride)%N else i
      else 0%N
  | O => 0%N
  end.

(** The position of the last member of a table that passes a test, or 0 if none does. *)
Definition locate {A} (test : A -> bool) (t : table A) : N :=
  last_passing 64 (fun i => match Lookup.find t i with Some a => test a | None => false end) 1.

(** Each level is higher than the one before. *)
Fixpoint increasing (levels : list Q) : bool :=
  match levels with g :: (h :: _) as rest => lower g h &&& increasing rest | _ => true end.

(** The point and the slab of a vertex, if it is drawn at one of the levels. *)
Definition station_at (levels : table Q) (drawn : option point) : option (point * Z) :=
  match drawn with
  | Some p =>
      let i := locate (fun h => negb (lower (snd p) h)) levels in
      match option_map (compare_heights (snd p)) (Lookup.find levels i) with
      | Some Eq => Some (p, 2 * Z.of_N i + 1)
      | _ => None
      end
  | None => None
  end.

(** The instance has unary numbers, which take long to read. So each is read once. *)
Definition in_binary (e : edge) : N * N * option (list point) := (N.of_nat (tail e), N.of_nat (head e), bends e).

(** The corners of an edge, if it is drawn and both its ends have a station. *)
Definition polyline_of (station : N -> option (point * Z)) (e : N * N * option (list point)) : option (table point) :=
  match station (fst (fst e)), snd e, station (snd (fst e)) with
  | Some (p, _), Some corners, Some (q, _) => Some (table_of (p :: corners ++ [q]))
  | _, _, _ => None
  end.

(** A function of a list's members, tabulated. Beyond the list it has the value [default]. *)
Definition tabulate {A B} (f : A -> B) (default : B) (l : list A) : N -> B :=
  let t := table_of (map f l) in fun i => match Lookup.find t i with Some b => b | None => default end.

(** The levels must be increasing. A vertex whose height is not among them counts as missing, and so do its
    edges, which can only make a refutation harder. With no levels at all, what is left is the empty plane. *)
Definition survey_of (I : instance) (levels : list Q) : survey :=
  let station := tabulate (station_at (table_of levels)) None (vertices I) in
  let arcs := map in_binary (edges I) in
  {| vertex_list := positions 0 (vertices I);
     edge_list := positions 0 (edges I);
     tail_of := tabulate (fun e => fst (fst e)) 0%N arcs;
     head_of := tabulate (fun e => snd (fst e)) 0%N arcs;
     station := station;
     polyline := tabulate (polyline_of station) None arcs;
     slab_count := 2 * Z.of_nat (length levels) + 1 |}.

(** * Asking a survey *)

Section Asking.
  Variable S : survey.

  Definition is_drawn (v : N) : bool := if station S v then true else false.
  Definition is_wall (e : N) : bool := if polyline S e then true else false.
  Definition missing_vertices : list N := filter (fun v => negb (is_drawn v)) (vertex_list S).
  Definition missing_edges : list N := filter (fun e => negb (is_wall e)) (edge_list S).

  (** The slabs that a drawn object occupies: from the first up to, but not including, the second. *)
  Definition slabs_of (o : object) : option (Z * Z) :=
    match o with
    | West | East => Some (0, slab_count S)
    | Vertex v => match station S v with Some (_, s) => Some (s, s + 1) | None => None end
    | Edge e =>
        match is_wall e, station S (tail_of S e), station S (head_of S e) with
        | true, Some (_, s), Some (_, t) => Some (s + 1, t)
        | _, _, _ => None
        end
    end.

  (** The heights of the lowest and the highest point of a drawn vertex or edge. *)
  Definition extent (o : object) : option (Q * Q) :=
    let between u v :=
      match station S u, station S v with Some (p, _), Some (q, _) => Some (snd p, snd q) | _, _ => None end in
    match o with Vertex v => between v v | Edge e => between (tail_of S e) (head_of S e) | _ => None end.

  (** Where a drawn vertex or edge is at a height within its extent. *)
  Definition across (o : object) (h : Q) : option Q :=
    match o with
    | Vertex v => option_map (fun s => fst (fst s)) (station S v)
    | Edge e =>
        match polyline S e with
        | Some corners =>
            let i := locate (fun p => lower (snd p) h) corners in
            match Lookup.find corners i, Lookup.find corners (N.succ i) with
            | Some (x0, y0), Some (x1, y1) =>
                if lower h y0 ||| lower y1 h then None else Some (x0 + (x1 - x0) * (h - y0) / (y1 - y0))%Q
            | _, _ => None
            end
        | None => None
        end
    | _ => None
    end.

  (** The middle of the heights that two extents share, if they share any. *)
  Definition shared_height (one other : Q * Q) : option Q :=
    let low := if lower (fst one) (fst other) then fst other else fst one in
    let high := if lower (snd one) (snd other) then snd one else snd other in
    match compare_heights low high with Lt => Some ((low + high) / 2)%Q | Eq => Some low | Gt => None end.

  (** Whether [o] is strictly left of [p], judged at one height that they share. *)
  Definition is_left_of (o p : object) : bool :=
    match o, p with
    | East, _ | _, West => false
    | West, _ | _, East => true
    | _, _ =>
        match extent o, extent p with
        | Some one, Some other =>
            match shared_height one other with
            | Some h => match across o h, across p h with Some a, Some b => lower a b | _, _ => false end
            | None => false
            end
        | _, _ => false
        end
    end.
End Asking.
