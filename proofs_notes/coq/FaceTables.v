(** The checker for the tables of one failure (certificates/tables.md, section 6). At each step it makes the groups,
    tests the ties, and confirms that every successor is dominated by a kept record or can be rejected. *)
From Coq Require Import NArith List Bool.
Require Import Lookup Derivations Masks LegSets Ranges Regions Outlook Pruning Ties Groups Words Records.
Require Strands.
Import ListNotations.
Local Open Scope N_scope.
Local Open Scope lazy_bool_scope.

(** What is worked out once for a failure. *)
Record setting := {
  all_vertices : mask;
  vertex_list : list vertex_data;
  edge_table : table arc;
  index : walk_index;
  leg_queues : list (list leg);   (* the legs of each vertex and direction *)
  extreme_legs : list leg         (* of each vertex's outgoing legs, those whose corners come latest and earliest *)
}.

(** A leg with the largest score, if there is any leg. *)
Definition best_leg (score : leg -> N) (legs : list leg) : list leg :=
  fold_right (fun l best => if existsb (fun b => score l <=? score b) best then best else [l]) [] legs.

(** The leg whose first corner comes latest, and the leg whose last corner comes earliest. *)
Definition extremes (index : walk_index) (legs : list leg) : list leg :=
  let corners l := members_between (corners_of index l) 0 (lap index - 1) in
  best_leg (fun l => match corners l with Some (first, _) => first | None => lap index end) legs ++
  best_leg (fun l => match corners l with Some (_, last) => lap index - last | None => lap index + 1 end) legs.

Definition setting_of (g : graph) (index : walk_index) : setting :=
  let vertices := numbers_below (vertex_count g) in
  {| all_vertices := N.ones (vertex_count g);
     vertex_list := vertices_of g;
     edge_table := table_of (graph_edges g);
     index := index;
     leg_queues := map (own_legs g Up) vertices ++ map (own_legs g Down) vertices;
     extreme_legs := flat_map (fun v => extremes index (own_legs g Down v)) vertices |}.

(** What a step hands on. Each queue has lost the legs at its front that are seen. [weight] counts the steps under this
    one. Queues are taken over from the heavier operand, so that few legs are dropped more than once. *)
Record outcome := { grouped : grouping; queues : list (list leg); weight : N; kept : list record }.

Section Face.
  Variable S : setting.

  (** ** Reading a table. None of this bears on soundness. *)

  Definition leg_numbered (n : N) : option leg :=
    match find (edge_table S) n with Some (Leg l) => Some l | _ => None end.

  Definition read_letter (f : facing) (code : N) : option letter :=
    if code =? 0 then Some Bar else
    match N.div_eucl (code - 1) 3 with
    | (v, 0) => if has (all_vertices S) v then Some (Offer v) else None
    | (v, 1) => if has (all_vertices S) v then Some (Need v) else None
    | (n, _) => match find (edge_table S) n with Some (Link _ _ _ as k) => Some (letter_of f k) | _ => None end
    end.

  (** A record whose vertices, groups and letters exist, with a divider just if the step has two gates. *)
  Definition read_record (w : view) (names : list N) (r : written_record) : option record :=
    match Strands.map_all (read_letter (faces w)) (written_word r) with
    | Some letters =>
        if is_submask (written_placed r) (all_vertices S) &&& forallb (fun n => among n names) (written_routed r) &&&
           Nat.eqb (length (filter is_bar letters)) (if has_two_gates (inner w) then 1 else 0)%nat
        then Some (Build_record (written_placed r) (written_routed r) letters) else None
    | None => None
    end.

  (** ** The open legs of a step *)

  (** Whether a leg can use a corner ahead of the gate [e]. *)
  Definition leads_out (w : view) (l : leg) (e : side) : bool := contains (lane_legs (ahead w e)) l.

  (** A live leg can be served at the gates that it passes. *)
  Definition live_opening (w : view) (l : leg) : opening :=
    Build_opening l (by_side (leads_out w l Left) (leads_out w l Right)).

  (** An unseen front leg can be served at any gate, and an unseen back leg at none. *)
  Definition unseen_opening (w : view) (l : leg) : opening :=
    let front := negb (same_facing (leg_facing l) (faces w)) in Build_opening l (fun _ => front).

  (** At two gates, a leg whose corners all come after the inner side needs the right gate, and one whose corners all
      come before it needs the left gate. We test that it does not pass the other gate, which is always so. *)
  Definition one_sided_openings (w : view) (l : leg) : list opening :=
    let needs e := if leads_out w l (other e) then [] else [Build_opening l (same_side e)] in
    match extent (inner w) with
    | Some (first, last) =>
        (if none_between (corners_of (index S) l) 0 last then needs Right else []) ++
        (if none_between (corners_of (index S) l) first (lap (index S) - 1) then needs Left else [])
    | None => []
    end.

  (** The open legs are the first unseen leg of each queue, and the smallest legs of each group that is not routed. *)
  Definition stage_of (w : view) (now : grouping) (waiting : list (list leg)) : stage :=
    let unseen := filter (fun l => negb (contains (seen now) l)) in
    {| stage_view := w;
       due := N.ldiff (all_vertices S) (allowed_in (outer w));
       always_open :=
         map (unseen_opening w) (unseen (flat_map (firstn 1) waiting)) ++
         (if has_two_gates (inner w) then flat_map (one_sided_openings w) (unseen (extreme_legs S)) else []);
       open_unless_routed :=
         map (fun c => (name c, map (live_opening w) (smallest_members (members c)))) (groups now) |}.

  (** ** One step *)

  (** Stands in for an operand that a step does not have. *)
  Definition no_operand : outcome := Build_outcome no_groups (leg_queues S) 0 [].

  Definition groups_before_ties (w : view) (main more : outcome) : grouping :=
    match step_of w with
    | CornerStep x => corner_groups (index S) w x
    | CutStep _ _ _ => regroup (index S) w true (grouped main) (grouped more)
    | _ => regroup (index S) w false (grouped main) (grouped more)
    end.

  (** Whether the records [own] account for every successor. A split must have no corner under it, and so no need. *)
  Definition all_successors (s : stage) (now : grouping) (main more own : list record) : bool :=
    let ok := accounts_for s own in let routes := route now in
    match step_of (stage_view s) with
    | StartStep => single_successors ok routes (fun w => [w]) [Build_record 0 [] []]
    | CornerStep x => corner_successors s ok routes x
    | JoinStep e _ _ => pair_successors s ok routes (fun r r' => Some (glue e (gate_word r) (gate_word r'))) main more
    | CutStep e _ _ =>
        pair_successors s ok routes (fun r r' => cut_word e (placed r') (gate_word r) (gate_word r')) main more
    | PlaceStep e allowed _ =>
        single_successors ok routes (fun w => [w]) main &&&
        forallb (fun d => negb (has allowed (vertex d)) ||| placements s ok e d own) (vertex_list S)
    | SplitStep _ _ => is_disc (inner (stage_view s)) &&& single_successors ok routes split_words main
    | MergeStep _ _ => single_successors ok routes (fun w => [merge_word w]) main
    end.

  (** Checks one table, given the outcomes of the operands. *)
  Definition check_step (w : view) (main more : outcome) (table : step_table) : option outcome :=
    let untied := groups_before_ties w main more in
    match tie_all (index S) w leg_numbered (ties table) (groups untied) with
    | Some tied =>
        let now := Build_grouping tied (closing untied) (seen untied) in
        let waiting := map (from_first (fun l => negb (contains (seen now) l)))
                           (queues (if weight main <? weight more then more else main)) in
        match Strands.map_all (read_record w (map name tied)) (kept_records table) with
        | Some own =>
            if all_successors (stage_of w now waiting) now (kept main) (kept more) own
            then Some (Build_outcome now waiting (1 + weight main + weight more) own) else None
        | None => None
        end
    | None => None
    end.

  (** ** All steps *)

  (** Checks the steps of a region against the first tables of a list, and returns the other tables. *)
  Definition checker : Type := list step_table -> option (outcome * list step_table).

  Definition skip : checker := fun tables => Some (no_operand, tables).

  (** The tables of the main operand come first, then those of the side operand, and then the step's own. *)
  Definition check_region (w : view) (operands : list checker) : checker := fun tables =>
    match nth 0 operands skip tables with
    | Some (main, tables) =>
        match nth 1 operands skip tables with
        | Some (more, table :: later) =>
            match check_step w main more table with Some o => Some (o, later) | None => None end
        | _ => None
        end
    | None => None
    end.
End Face.

(** Whether the numbers are [first], [first + 1] and so on, up to just below [stop]. *)
Fixpoint count_up (first : N) (numbers : list N) (stop : N) : bool :=
  match numbers with [] => first =? stop | n :: rest => (n =? first) &&& count_up (N.succ first) rest stop end.

Definition arc_number (k : arc) : N := match k with Leg l => leg_number l | Link n _ _ => n | Divider => 0 end.

(** Whether the edges are numbered in order, and every leg belongs to a vertex of the graph. *)
Definition is_numbered (g : graph) : bool :=
  count_up 0 (map arc_number (graph_edges g)) (N.of_nat (length (graph_edges g))) &&&
  forallb (fun l => owner l <? vertex_count g) (legs_of g).

(** Whether the steps fit together, and the last has one gate and takes up the vertices that slide toward it. *)
Definition is_face (t : region) : bool := match shape t with Some false => takes_vertices false Left t | _ => false end.

(** Whether [tables] show that [g] cannot be drawn in the face with the schedule [t]. *)
Definition check_face (g : graph) (t : schedule) (tables : list step_table) : bool :=
  let (steps, walk_length) := steps_of (legs_by_end g) t in
  let spots := walk_before steps [] in
  is_numbered g &&& is_face steps &&& count_up 0 (map position spots) walk_length &&&
  let S := setting_of g (index_of g spots walk_length) in
  let rounds := (length tables * length (vertex_list S))%nat in
  let face := strike (vertex_list S) rounds true (allowing (all_vertices S) steps) in
  match traverse_face (check_region S) face tables with
  | Some (last, []) => forallb (fun r => negb (is_submask (all_vertices S) (placed r))) (kept last)
  | _ => false
  end.
