(** Records, their successors, and the reasons to reject one (certificates/tables.md, sections 5 and 6). *)
From Coq Require Import NArith List Bool.
Require Import Lookup Keys Derivations Masks LegSets Regions Outlook Groups Words.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** The placed vertices, the names of the routed groups, and the word. *)
Record record := { placed : mask; routed : list N; gate_word : word }.

(** An open leg, with the gates at which an offer of its vertex could still serve it. *)
Record opening := { open_leg : leg; served_at : side -> bool }.

(** A function of the side whose two values are computed only once. *)
Definition by_side {A} (left right : A) (e : side) : A := match e with Left => left | Right => right end.

(** A step with all that is derived for it, as far as that does not depend on a record. One open leg stands for all
    unseen legs of one vertex and direction, and likewise for those of one group. *)
Record stage := {
  stage_view : view;
  due : mask;                              (* the vertices that are allowed nowhere in the outside *)
  always_open : list opening;
  open_unless_routed : list (N * list opening)
}.

Section Stage.
  Variable s : stage.
  Let w := stage_view s.

  (** The open legs of a record. *)
  Definition openings (r : record) : list opening :=
    always_open s ++ flat_map (fun c => if among (fst c) (routed r) then [] else snd c) (open_unless_routed s).

  Definition part_of (r : record) (e : side) : word := gate_part is_bar e (gate_word r).

  (** The reason [unplaced]: a vertex has missed its last step. *)
  Definition is_unplaced (r : record) : bool := negb (is_submask (due s) (placed r)).

  (** The reason [unreachable]: a letter heads for a vertex that cannot lie ahead of its gate. *)
  Definition is_unreachable (r : record) : bool :=
    existsb (fun e =>
      existsb (fun v => has (placed r) v ||| negb (has (lane_allowed (ahead w e)) v)) (headings (part_of r e)))
      [Left; Right].

  (** The reason [stranded]: a placed vertex has an open leg that no offer can serve. *)
  Definition is_stranded (r : record) : bool :=
    let parts := by_side (part_of r Left) (part_of r Right) in
    existsb (fun o =>
      let v := owner (open_leg o) in
      has (placed r) v &&&
      negb (existsb (fun e => served_at o e &&& existsb (same_letter (Offer v)) (parts e)) [Left; Right]))
      (openings r).

  (** The reason [crossing]: four letters head for A, B, A, B. *)
  Definition is_crossing (r : record) : bool := nested among (headings (gate_word r)).

  (** The reason [sealed]: a vertex with an open leg is shut in by the curves to another. *)
  Definition is_sealed (r : record) : bool :=
    let open := map (fun o => owner (open_leg o)) (openings r) in
    is_disc (outer w) &&& existsb (fun e => nested (fun v _ => among v open) (headings (part_of r e))) [Left; Right].

  Definition is_rejected (r : record) : bool :=
    is_unplaced r ||| is_unreachable r ||| is_stranded r ||| is_crossing r ||| is_sealed r.

  Definition tidied (r : record) : record :=
    {| placed := placed r; routed := routed r;
       gate_word := tidy (fun e => lane_marks (ahead w e)) (is_disc (outer w)) (gate_word r) |}.

  (** Whether [r] places the same vertices as [smaller], routes at least its groups, and has its word but for more
      offers. *)
  Definition dominates (r smaller : record) : bool :=
    N.eqb (placed r) (placed smaller) &&& word_dominates (gate_word r) (gate_word smaller) &&&
    forallb (fun n => among n (routed r)) (routed smaller).

  (** Records can dominate each other only if they have the same key. *)
  Definition record_key (r : record) : positive :=
    fold_right (fun v => pair_key (N.succ_pos v)) (N.succ_pos (placed r)) (headings (gate_word r)).

  (** Whether a successor, once tidied, is dominated by a kept record or can be rejected. *)
  Definition accounts_for (kept : list record) : record -> bool :=
    let rivals := buckets record_key kept in
    fun untidy =>
      let r := tidied untidy in
      existsb (fun rival => dominates rival r) (bucket rivals (record_key r)) ||| is_rejected r.

  (** Each of the following tests that [ok] holds of all successors of one kind. *)
  Variables (ok : record -> bool) (routes : list N -> list N -> option (list N)).

  (** Applies the test to the groups that a pair routes. A pair that is [unrouted] has no successor to test. *)
  Definition if_routed (main more : list N) (test : list N -> bool) : bool :=
    match routes main more with Some names => test names | None => true end.

  (** Subsets that would be [unplaced] or [unreachable] are not even listed. *)
  Definition corner_successors (x : spot) : bool :=
    negb (is_submask (due s) 0%N) |||
    forallb (fun legs =>
      if_routed (map leg_number legs) [] (fun names =>
        ok (Build_record 0%N names (map (fun l => Need (owner l)) legs))))
      (ordered_subsets (filter (fun l => has (lane_allowed (ahead w Left)) (owner l)) (usable x))).

  (** [combine] gives the word of a pair, or [None] for a mismatch. *)
  Definition pair_successors (combine : record -> record -> option word) (main more : list record) : bool :=
    forallb (fun r => forallb (fun r' =>
      let together := N.lor (placed r) (placed r') in
      negb (are_disjoint (placed r) (placed r') &&& is_submask (due s) together) |||
      if_routed (routed r) (routed r') (fun names =>
        match combine r r' with Some new => ok (Build_record together names new) | None => true end)) more) main.

  (** [words] gives the words that a step without a side operand makes of one word. *)
  Definition single_successors (words : word -> list word) (main : list record) : bool :=
    forallb (fun r => if_routed (routed r) [] (fun names =>
      forallb (fun new => ok (Build_record (placed r) names new)) (words (gate_word r)))) main.

  (** The vertex is not placed, the other ends of its back links are, and none of its back legs is open. *)
  Definition can_place (d : vertex_data) (r : record) : bool :=
    negb (has (placed r) (vertex d)) &&& is_submask (onward_from d (turn (faces w))) (placed r) &&&
    negb (existsb (fun o => N.eqb (owner (open_leg o)) (vertex d) &&& same_facing (leg_facing (open_leg o)) (faces w))
                  (openings r)).

  (** The blocks of a vertex are listed only if it can be placed in some record, as there may be very many. *)
  Definition placements (e : side) (d : vertex_data) (kept : list record) : bool :=
    let ready := filter (can_place d) kept in
    (if ready then true else false) |||
    let blocks :=
      map (fun links => block (vertex d) (map (letter_of (faces w)) links)) (orders (links_from d (faces w))) in
    forallb (fun r => forallb (fun new => ok (Build_record (with_vertex (vertex d) (placed r)) (routed r) new))
                              (placed_words e (vertex d) blocks (gate_word r))) ready.
End Stage.
