(** Where the corners of each leg lie on the walk, and the three rules for ties (certificates/tables.md, section 4).

    Each position is listed twice, one lap apart, so that an outer side is a range too. In two places the test asks for
    more than the specification does, namely for something that follows from it in a real face. That spares the proof
    every fact about the drawn part. *)
From Coq Require Import NArith List Bool.
Require Import Lookup Derivations Masks LegSets Ranges Regions Outlook Pruning.
Import ListNotations.
Local Open Scope N_scope.
Local Open Scope lazy_bool_scope.

Fixpoint map_table {A B} (f : A -> B) (t : table A) : table B :=
  match t with Leaf => Leaf | Node even here odd => Node (map_table f even) (option_map f here) (map_table f odd) end.

(** For each key, the positions that a leg with this key can use. *)
Definition positions_by (key : leg -> positive) (spots : list spot) (lap : N) : positive -> position_set :=
  let pairs := flat_map (fun x => map (fun l => (key l, position x)) (usable x)) spots in
  let twice found := set_of_positions (map snd found ++ map (fun p => snd p + lap) found) in
  let sets := map_table twice (buckets fst pairs) in
  fun k => match get sets k with Some s => s | None => NoPosition end.

(** What the rules look up about the walk of a face. *)
Record walk_index := {
  lap : N;                                   (* the length of the walk *)
  corners_at : positive -> position_set;     (* by the key of a drawn end *)
  marks_at : positive -> position_set;       (* by the successor of a missing vertex *)
  poles : list N;
  spots_by_position : table spot;
  missing_vertices : list N
}.

Definition index_of (g : graph) (spots : list spot) (length : N) : walk_index :=
  {| lap := length;
     corners_at := positions_by leg_end spots length;
     marks_at := positions_by (fun l => N.succ_pos (owner l)) spots length;
     poles := map position (filter (fun x => if usable x then true else false) spots);
     spots_by_position := table_of spots;
     missing_vertices := numbers_below (vertex_count g) |}.

Section Rules.
  Variables (index : walk_index) (w : view).

  (** The positions that a leg can use, those that some leg of [v] can use, and the vertices other than a leg's own. *)
  Definition corners_of (l : leg) : position_set := corners_at index (leg_end l).
  Definition marks_of (v : N) : position_set := marks_at index (N.succ_pos v).
  Definition rivals (l : leg) : list N := filter (fun v => negb (v =? owner l)) (missing_vertices index).

  (** Whether a leg can use no corner on the outer side. *)
  Definition is_closed (l : leg) : bool :=
    match extent (inner w) with
    | Some (first, last) => none_between (corners_of l) (last + 1) (first + lap index - 1)
    | None => false
    end.

  (** The hull of the corners of both legs' drawn ends, from [first] to [last]. *)
  Definition span (e f : leg) (first last : N) : range :=
    let corners u way := members_between (corners_at index (end_key u way)) first last in
    hull (hull (corners (anchor e) Up) (corners (anchor e) Down))
      (hull (corners (anchor f) Up) (corners (anchor f) Down)).

  (** The rule [blocked], for one of the two legs. *)
  Definition is_blocked (l : leg) : bool := negb (passes_gate w Left l ||| passes_gate w Right l).

  (** The legs of [v] at its first mark from [first] on and before [stop]. *)
  Definition legs_marking (v first stop : N) : list leg :=
    match (if first <? stop then members_between (marks_of v) first (stop - 1) else None) with
    | Some (p, _) =>
        match find (spots_by_position index) (p mod lap index) with
        | Some x => filter (fun l => owner l =? v) (usable x)
        | None => []
        end
    | None => []
    end.

  (** The inner span runs from [a] to [b], and the outer span from [c] to [d]. The rule gives a rival two marks. We test
      that the leg of one has all its corners between [b] and [c], and the leg of the other has all its corners beyond
      [d] or before [a]. This is always so, because the corners of two drawn vertices do not alternate. *)
  Definition are_enclosed (e f : leg) (first last : N) : bool :=
    let final := first + lap index - 1 in
    match span e f first last, span e f (last + 1) final with
    | Some (a, b), Some (c, d) =>
        let between l := none_between (corners_of l) first b &&& none_between (corners_of l) c final in
        let beyond l := none_between (corners_of l) a d in
        existsb (fun v =>
          (existsb beyond (legs_marking v first a) &&& existsb between (legs_marking v (b + 1) (last + 1))) |||
          (existsb between (legs_marking v (last + 1) c) &&& existsb beyond (legs_marking v (d + 1) (final + 1))))
          (rivals e)
    | _, _ => false
    end.

  (** Whether a leg can use a corner behind this gate of a region, and none behind its other gate. *)
  Definition passes_only (s : summary) (gate : side) (l : leg) : bool :=
    contains (lane_legs (behind s gate)) l &&&
    negb (has_two_gates s &&& contains (lane_legs (behind s (other gate))) l).

  (** No pole may lie between the two corners that a bundle joins. The corners behind one gate never have a pole between
      them, which we test. So it is enough that the way from one to the other does not run over the end of the walk. The
      rule says so at one gate. At two gates, the corners ahead of a gate lie all before the inner side or all after
      it. *)
  Definition avoids_poles (s : summary) (gate : side) (first a b : N) : bool :=
    let corners := lane_hull (behind s gate) in
    forallb (fun p => negb (is_within corners p)) (poles index) &&&
    ((if poles index then true else false) ||| (b <? lap index) ||| (lap index <=? a) |||
     (has_two_gates s &&& negb (is_within corners first))).

  (** The rule [bundle]. The inner side runs from [first] to [last]. *)
  Definition are_bundled (e f : leg) (first last : N) : bool :=
    let back := same_facing (leg_facing e) (faces w) in
    let s := if back then inner w else outer w in
    match (if back then span e f first last else span e f (last + 1) (first + lap index - 1)) with
    | Some (a, b) =>
        same_facing (leg_facing e) (leg_facing f) &&& forallb (fun v => none_between (marks_of v) a b) (rivals e) &&&
        existsb (fun gate => passes_only s gate e &&& passes_only s gate f &&& avoids_poles s gate first a b)
                [Left; Right]
    | None => false
    end.

  (** Live legs occur only between [split] and [merge], where a step's region and its outside are both discs. *)
  Definition tie_holds (rule : tie_rule) (e f : leg) : bool :=
    (owner e =? owner f) &&& is_disc (inner w) &&& is_disc (outer w) &&&
    match rule, extent (inner w) with
    | Blocked, _ => is_blocked e &&& is_blocked f
    | Enclosed, Some (first, last) => are_enclosed e f first last
    | Bundle, Some (first, last) => are_bundled e f first last
    | _, None => false
    end.

  (** A bundle of back legs is loose. *)
  Definition makes_loose (rule : tie_rule) (e : leg) : bool :=
    match rule with Bundle => same_facing (leg_facing e) (faces w) | _ => false end.
End Rules.
