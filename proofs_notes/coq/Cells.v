(** What the missing edges do in one cell of a layout.

    The arcs that cross a part of a line are listed from left to right. The list at the bottom of a cell becomes
    the list at its top by a sweep past the sites in the cell: first the points that subdivide, which lie on its
    bottom, and then the missing vertices in the order of their heights. *)
From Coq Require Import NArith ZArith Reals Lra Lia List Bool ZifyBool Sorted Permutation.
From Upe Require Import Distinct Survey Layout Tiling TilingSound Derivations Sweeps MissingGraph.
Import ListNotations.
Local Open Scope Z_scope.

(** * Sorted lists *)

Section Sorting.
  Context {A : Type} (key : A -> R).

  Definition sorted : list A -> Prop := StronglySorted (fun a b => key a <= key b)%R.

  Fixpoint insert (a : A) (l : list A) : list A :=
    match l with b :: rest => if Rle_dec (key a) (key b) then a :: l else b :: insert a rest | [] => [a] end.

  Definition sort_by : list A -> list A := fold_right insert [].

  Lemma insert_permutes a l : Permutation (a :: l) (insert a l).
  Proof. induction l as [| b l IH]; simpl; [| destruct (Rle_dec _ _); [| rewrite perm_swap]]; auto. Qed.

  Lemma sort_by_permutes l : Permutation l (sort_by l).
  Proof. induction l; simpl; [| rewrite <- insert_permutes]; auto. Qed.

  Lemma in_sort_by a l : In a (sort_by l) <-> In a l.
  Proof. now rewrite <- sort_by_permutes. Qed.

  Lemma sort_by_sorts l : sorted (sort_by l).
  Proof.
    induction l as [| a l IH]; [constructor |]. simpl.
    induction IH as [| b rest Sorted IH Least]; [repeat constructor |].
    simpl. destruct (Rle_dec _ _); constructor; [now constructor | | easy |].
    - constructor; [easy |]. revert Least. apply Forall_impl. intros. lra.
    - rewrite <- insert_permutes. constructor; [lra | easy].
  Qed.
End Sorting.

Lemma filter_none {A} (test : A -> bool) l : (forall a, In a l -> test a = false) -> filter test l = [].
Proof. induction l as [| a l IH]; simpl; intro None; [| rewrite None]; auto. Qed.

(** * The stars of the missing graph *)

Section Stars.
  Variable S : survey.

  (** The end that an edge leaves, when it is followed in the direction [f]. *)
  Definition start_of (f : facing) (e : N) : N := match f with Up => tail_of S e | Down => head_of S e end.

  Lemma in_missing_graph k : In k (graph_edges (missing_graph S)) <->
    exists e, In e (missing_edges S) /\ (body S e = k \/ is_drawn S (tail_of S e) = true /\ stub S e = k).
  Proof.
    simpl. rewrite in_flat_map. unfold arcs_of.
    split; intros (e & ? & ?); exists e; destruct (is_drawn S (tail_of S e)); simpl in *; intuition easy.
  Qed.

  Lemma body_injective e f : body S e = body S f -> e = f.
  Proof. unfold body. destruct (is_drawn S (head_of S e)), (is_drawn S (head_of S f)); congruence. Qed.

  Lemma body_origin f e : origin f (body S e) =
    if f then Some (first_site S e) else if is_drawn S (head_of S e) then None else Some (vertex_site (head_of S e)).
  Proof. unfold body. now destruct f, (is_drawn S (head_of S e)). Qed.

  Lemma body_at_vertex f e v : is_drawn S v = false -> origin f (body S e) = Some (vertex_site v) <-> start_of f e = v.
  Proof.
    intro Missing. rewrite body_origin. unfold first_site, edge_site, vertex_site.
    destruct f; simpl; destruct (is_drawn S (_ S e)) eqn:?; (split; [intros [= ?]; lia | congruence]).
  Qed.

  (** The arcs that leave a missing vertex are the bodies of the edges that leave it. *)
  Lemma vertex_star f v es : is_drawn S v = false -> NoDup es ->
    (forall e, In e es <-> In e (missing_edges S) /\ start_of f e = v) ->
    star (missing_graph S) f (vertex_site v) (map (body S) es).
  Proof.
    intros Missing Distinct Members. split; [now apply distinct_map; [apply body_injective |] |].
    intro k. rewrite in_map_iff, in_missing_graph. split.
    - intros (e & <- & [? ?]%Members). rewrite body_at_vertex by easy. eauto.
    - intros [(e & ? & [<- | [_ <-]]) Origin].
      + exists e. rewrite Members. now apply body_at_vertex in Origin.
      + destruct f; [easy |]. injection Origin. unfold edge_site, vertex_site. lia.
  Qed.

  (** At a point that subdivides, the stub arrives and the body leaves. *)
  Lemma edge_star f e : In e (missing_edges S) -> is_drawn S (tail_of S e) = true ->
    star (missing_graph S) f (edge_site e) [if f then body S e else stub S e].
  Proof.
    intros Listed Drawn. split; [repeat constructor; easy |]. intro k. rewrite in_missing_graph. split.
    - intros [<- | []]. split; [exists e; destruct f; auto | destruct f; [| easy]].
      rewrite body_origin. unfold first_site. now rewrite Drawn.
    - intros [(d & _ & [<- | [_ <-]]) Origin]; left; revert Origin; rewrite ?body_origin; unfold first_site;
        destruct f; simpl; try destruct (is_drawn S (_ S d)); unfold edge_site, vertex_site; intros [= ?];
        lia || (f_equal; lia).
  Qed.
End Stars.

Section Lines.
  Context {S : survey} (L : layout S).

  (** The place of an edge from left to right. *)
  Definition rank (e : N) : Z := before L (Edge e).

  (** The missing edges that pass a test and have ranks from [a] up to [b], from left to right. *)
  Definition window (test : N -> bool) (a b : Z) : list N :=
    filter (fun e => test e && (a <=? rank e) && (rank e <? b)) (sort_by (fun e => IZR (rank e)) (missing_edges S)).

  (** The edge has its tail under line [k] and its head over it. *)
  Definition crosses (k : Z) (e : N) : bool := (slab L (tail_of S e) <? k) && (k <=? slab L (head_of S e)).

  (** An edge crosses the line just over its drawn tail with its stub, and every other line with its body. *)
  Definition leaves_corner (k : Z) (e : N) : bool := is_drawn S (tail_of S e) && (slab L (tail_of S e) + 1 =? k).
  Definition arc_on (k : Z) (e : N) : arc := if leaves_corner k e then stub S e else body S e.

  (** The arcs that cross line [k] from place [a] up to place [b], from left to right. *)
  Definition crossing (k a b : Z) : list arc := map (arc_on k) (window (crosses k) a b).

  Lemma missing_is_listed e : In e (missing_edges S) -> In e (edge_list S).
  Proof. now intros ?%filter_In. Qed.

  Lemma in_window test a b e : In e (window test a b) <-> In e (missing_edges S) /\ test e = true /\ a <= rank e < b.
  Proof. unfold window. rewrite filter_In, in_sort_by. intuition lia. Qed.

  Lemma window_distinct test a b : NoDup (window test a b).
  Proof. apply NoDup_filter. rewrite <- sort_by_permutes. apply NoDup_filter, (edges_distinct _ L). Qed.

  Lemma window_ext test other a b : (forall e, In e (edge_list S) -> a <= rank e < b -> test e = other e) ->
    window test a b = window other a b.
  Proof. intro Same. apply filter_ext_in. intros e E%in_sort_by%missing_is_listed. specialize (Same e E). lia. Qed.

  Lemma window_app test a b c : a <= b <= c -> window test a c = window test a b ++ window test b c.
  Proof.
    intro Order. unfold window.
    induction (sort_by_sorts (fun e => IZR (rank e)) (missing_edges S)) as [| e l _ IH Least]; [easy |].
    simpl. rewrite IH. destruct (test e); [simpl | easy].
    destruct (Z.leb_spec a (rank e)), (Z.ltb_spec (rank e) c), (Z.ltb_spec (rank e) b), (Z.leb_spec b (rank e));
      try (easy || lia).
    rewrite (filter_none _ l); [easy |]. rewrite Forall_forall in Least. intros d ?%Least%le_IZR. lia.
  Qed.

  Lemma crossing_app k a b c : a <= b <= c -> crossing k a c = crossing k a b ++ crossing k b c.
  Proof. intro. unfold crossing. now rewrite <- map_app, <- window_app. Qed.

  Lemma crossing_nothing k a b : b <= a \/ k <= 0 \/ slab_count S <= k -> crossing k a b = [].
  Proof.
    intro. unfold crossing, window, crosses. rewrite filter_none; [easy |]. intros e _.
    pose proof (slab_range _ L (tail_of S e)). pose proof (slab_range _ L (head_of S e)). lia.
  Qed.

  Lemma ends_hold_edge e : In e (edge_list S) ->
    before L (Vertex (tail_of S e)) <= rank e < after L (Vertex (tail_of S e)) /\
    before L (Vertex (head_of S e)) <= rank e < after L (Vertex (head_of S e)).
  Proof. split; apply edge_within_end; unfold is_end; auto. Qed.

  (** An edge in the interval of a vertex, and at its height, ends there. *)
  Lemma ends_at v e :
    In e (edge_list S) -> In v (vertex_list S) -> before L (Vertex v) <= rank e < after L (Vertex v) ->
    (height L (tail_of S e) <= height L v <= height L (head_of S e))%R -> is_end S v e.
  Proof.
    intros E V Within Heights. apply Decidable.not_not; [unfold is_end, Decidable.decidable; lia |]. intro NoEnd.
    pose proof (edge_is_thin _ L e). unfold rank in *. destruct (edge_passes_vertex _ L e v); easy || lia.
  Qed.

  (** The arcs that cross a line next to a drawn vertex, within its interval, are legs that can use its corners. *)
  Lemma corner_crossing (f :
    facing) v a b : is_drawn S v = true -> before L (Vertex v) <= a -> b <= after L (Vertex v) ->
    exists legs, crossing (if f then slab L v + 1 else slab L v) a b = map Leg legs /\ NoDup legs /\
      forall l, In l legs -> In (Leg l) (graph_edges (missing_graph S)) /\ anchor l = v /\ leg_facing l = f.
  Proof.
    intros Drawn A B. set (k := if f then _ else _).
    pose (leg_of e := {| leg_number := e; owner :=
      if f then edge_site e else first_site S e; anchor := v; leg_facing := f |}).
    assert (Legs : forall e, In e (window (crosses k) a b) -> arc_on k e = Leg (leg_of e)).
    { intros e (Listed%missing_is_listed & Crosses & ?)%in_window. unfold crosses in Crosses.
      pose proof (same_slab_same_kind L (tail_of S e) v). pose proof (same_slab_same_kind L v (head_of S e)).
      assert (End : is_end S v e).
      { apply ends_at; [easy | now apply drawn_is_listed | lia | split; apply lower_slab; destruct f; lia]. }
      unfold arc_on, leaves_corner, leg_of. destruct f, End as [-> | ->]; try lia; subst k.
      - now rewrite Drawn, Z.eqb_refl.
      - unfold body. rewrite Drawn. replace (_ && _) with false; [easy |]. rewrite <- (slab_parity _ L) in *.
        destruct (Z.eqb_spec (slab L (tail_of S e) + 1) (slab L (head_of S e))) as [Next |]; [| lia].
        rewrite <- Next, Z.odd_add in Drawn. now destruct (Z.odd (slab L (tail_of S e))). }
    exists (map leg_of (window (crosses k) a b)). split; [rewrite map_map; now apply map_ext_in |].
    split; [apply distinct_map; [now intros ? ? [= ?] | apply window_distinct] |].
    intros l (e & <- & Member)%in_map_iff. split; [| easy]. rewrite <- Legs by easy. apply in_missing_graph.
    exists e. apply in_window in Member. unfold arc_on, leaves_corner.
    destruct (is_drawn S (tail_of S e)), (_ =? k); simpl; tauto.
  Qed.

  (** * One cell *)

  (** All vertices in the slabs of a cell, inside it or not, from bottom to top. *)
  Definition vertices_by_height (c : cell) : list N :=
    sort_by (height L) (filter (fun v => (low c <=? slab L v) && (slab L v <? high c)) (vertex_list S)).

  Definition between_sides (c : cell) (o : object) : bool :=
    (after L (left_side c) <=? before L o) && (before L o <? before L (right_side c)).

  (** The missing edges that cross the bottom of a cell. *)
  Definition edges_entering (c : cell) : list N :=
    window (crosses (low c)) (after L (left_side c)) (before L (right_side c)).

  (** The sites in a cell, in the order in which the sweep passes them. *)
  Definition sites_in (c : cell) : list N :=
    map edge_site (filter (leaves_corner (low c)) (edges_entering c)) ++
    map vertex_site (filter (fun v => between_sides c (Vertex v)) (vertices_by_height c)).

  Lemma in_vertices_by_height c v : In v (vertices_by_height c) <-> In v (vertex_list S) /\ low c <= slab L v < high c.
  Proof. unfold vertices_by_height. rewrite in_sort_by, filter_In. intuition lia. Qed.

  Lemma vertices_by_height_distinct c : NoDup (vertices_by_height c).
  Proof. unfold vertices_by_height. rewrite <- sort_by_permutes. apply NoDup_filter, (vertices_distinct _ L). Qed.

  Let sweep := sweeps (star (missing_graph S)) Up.

  (** Passing the points that subdivide turns each stub into the body of its edge. *)
  Lemma sweep_stubs k es : incl es (missing_edges S) ->
    sweep (map edge_site (filter (leaves_corner k) es)) (map (arc_on k) es) (map (body S) es).
  Proof.
    induction es as [| e es IH]; [constructor |]. intros [Listed Rest%IH]%incl_cons_inv. simpl. unfold arc_on at 1.
    destruct (leaves_corner k e) eqn:Stub; [| apply (sweeps_app _ _ [] _ [_] [_]); [constructor | easy]].
    apply andb_prop in Stub as [Drawn _]. apply (sweeps_app _ _ [_] _ [_] [_]); [| easy].
    apply (sweeps_one _ Up _ [] [_] [_] []); [now apply (edge_star S Down) | now apply (edge_star S Up)].
  Qed.

  (** With the vertices [ahead] still to come, the edges that cross the sweep are those that [straddle] it. *)
  Definition straddle (ahead : N -> bool) (e : N) : bool := negb (ahead (tail_of S e)) && ahead (head_of S e).

  (** The sweep passes [v], which is no lower than what it has passed and no higher than what is to come. *)
  Lemma sweep_vertex (ahead : N -> bool) v a b :
    In v (vertex_list S) -> is_drawn S v = false -> a <= before L (Vertex v) ->
      after L (Vertex v) <= b -> ahead v = false ->
    (forall u, In u (vertex_list S) -> if ahead u then height L v <= height L u else height L u <= height L v)%R ->
    sweep [vertex_site v] (map (body S) (window (straddle (fun u => (u =? v)%N || ahead u)) a b))
                          (map (body S) (window (straddle ahead) a b)).
  Proof.
    intros Listed Missing A B Passed Heights. pose proof (interval_not_empty _ L (Vertex v)).
    set (earlier := straddle (fun u => (u =? v)%N || ahead u)).
    assert (Split : forall test, window test a b = window test a (before L (Vertex v)) ++
              window test (before L (Vertex v)) (after L (Vertex v)) ++ window test (after L (Vertex v)) b)
      by (intro; rewrite <- !window_app; easy || lia).
    assert (Outside : forall p q, q <= before L (Vertex v) \/ after L (Vertex v) <= p ->
              window earlier p q = window (straddle ahead) p q).
    { intros p q ?. apply window_ext. intros e ?%ends_hold_edge ?. unfold earlier, straddle.
      destruct (N.eqb_spec (tail_of S e) v), (N.eqb_spec (head_of S e) v); subst; easy || lia. }
    assert (Inside : forall (f : facing) e,
              In e (window (if f then straddle ahead else earlier) (before L (Vertex v)) (after L (Vertex v))) <->
              In e (missing_edges S) /\ start_of S f e = v).
    { intros f e. rewrite in_window. enough (In e (edge_list S) ->
        (if f then straddle ahead else earlier) e = true /\ before L (Vertex v) <= rank e < after L (Vertex v) <->
        start_of S f e = v) by (pose proof (missing_is_listed e); tauto).
      intro E. pose proof (edge_rises _ L e E). pose proof (ends_hold_edge e E).
      pose proof (ends_at v e E Listed) as Ends.
      pose proof (Heights _ (end_is_listed _ L _ e E (or_introl eq_refl))) as Tail.
      pose proof (Heights _ (end_is_listed _ L _ e E (or_intror eq_refl))) as Head.
      unfold is_end in Ends. destruct f; unfold earlier, straddle, start_of;
        destruct (N.eqb_spec (tail_of S e) v) as [IsTail |], (N.eqb_spec (head_of S e) v) as [IsHead |];
        rewrite ?IsTail, ?IsHead, ?Passed in *; destruct (ahead (tail_of S e)), (ahead (head_of S e));
        try lra; try lia; specialize (fun Within => Ends Within (conj Tail Head)); lia. }
    rewrite (Split earlier), (Split (straddle ahead)), !map_app, (Outside a), (Outside _ b) by lia.
    apply sweeps_one; (apply vertex_star; [easy | apply window_distinct |]); [apply (Inside Down) | apply (Inside Up)].
  Qed.

  Variable cells : list cell.
  Hypothesis Tiled : is_tiling S cells = true.

  (** A vertex in the slabs of a cell is missing and wholly inside the cell, or else wholly beside it. *)
  Lemma inside_or_beside c v : In c cells -> In v (vertex_list S) -> low c <= slab L v < high c ->
    if between_sides c (Vertex v) then is_drawn S v = false /\ after L (Vertex v) <= before L (right_side c)
    else after L (Vertex v) <= after L (left_side c) \/ before L (right_side c) <= before L (Vertex v).
  Proof.
    intros C V Within. pose proof (interval_not_empty _ L (Vertex v)). destruct (is_drawn S v) eqn:Drawn.
    - pose proof (cell_is_empty L _ Tiled c (Vertex v) _ C Within ltac:(now apply (occupies_vertex L))).
      unfold between_sides. destruct (_ && _) eqn:?; lia.
    - destruct (sides_occupy _ Tiled c _ C Within) as [Left Right].
      assert (Apart : forall o, occupies S o (slab L v) -> apart L o (Vertex v)).
      { intros o Occupies. apply occupant_misses_vertex; try easy.
        intros ->. apply (occupies_vertex L) in Occupies. lia. }
      apply Apart in Left, Right. simpl in Left, Right. unfold between_sides.
      pose proof (interval_not_empty _ L (left_side c)). pose proof (interval_not_empty _ L (right_side c)).
      destruct (_ && _) eqn:?; lia.
  Qed.

  (** The vertices in [rest] and those over the cell are still to come. *)
  Definition to_come (c : cell) (rest : list N) (v : N) : bool := existsb (N.eqb v) rest || (high c <=? slab L v).

  Lemma to_come_spec c rest v : to_come c rest v = true <-> In v rest \/ high c <= slab L v.
  Proof.
    unfold to_come. rewrite orb_true_iff, existsb_exists, Z.leb_le. setoid_rewrite N.eqb_eq.
    split; [intros [(u & ? & ->) |] | intros [|]]; eauto.
  Qed.

  (** The sweep passes the vertices [rest] one by one. One that is beside the cell changes nothing. *)
  Lemma sweep_vertices c rest :
    In c cells -> sorted (height L) rest -> NoDup rest -> incl rest (vertices_by_height c) ->
    (forall u v, In u (vertex_list S) -> to_come c rest u = false -> In v rest -> (height L u <= height L v)%R) ->
    let gate rest :=
      map (body S) (window (straddle (to_come c rest)) (after L (left_side c)) (before L (right_side c))) in
    sweep (map vertex_site (filter (fun v => between_sides c (Vertex v)) rest)) (gate rest) (gate []).
  Proof.
    intro C. induction 1 as [| v rest _ IH Least]; [constructor |]. rewrite Forall_forall in Least.
    intros [New Distinct]%NoDup_cons_iff [[V Within]%in_vertices_by_height Rest]%incl_cons_inv Passed gate.
    assert (Next : forall u, to_come c (v :: rest) u = (u =? v)%N || to_come c rest u)
      by (intro; symmetry; apply orb_assoc).
    assert (Lower : forall u, In u (vertex_list S) -> to_come c rest u = false -> (height L u <= height L v)%R).
    { intros u U Done. destruct (N.eq_dec u v) as [-> |]; [lra |].
      apply Passed; [easy | rewrite Next; lia | now left]. }
    specialize (IH Distinct Rest ltac:(eauto using Rle_trans)). simpl filter.
    pose proof (inside_or_beside c v C V Within) as Where. destruct (between_sides c (Vertex v)) eqn:Between.
    - refine (sweeps_trans _ _ [_] _ _ _ _ _ IH). unfold gate.
      rewrite (window_ext _ (straddle (fun u => (u =? v)%N || to_come c rest u)))
        by (intros; unfold straddle; now rewrite !Next).
      unfold between_sides in Between. apply sweep_vertex; try easy; [lia | |].
      + apply not_true_is_false. intros [|]%to_come_spec; [easy | lia].
      + intros u U. destruct (to_come c rest u) eqn:Ahead; [| now apply Lower].
        apply to_come_spec in Ahead as [|]; [now apply Least | apply lower_slab; lia].
    - unfold gate at 1. rewrite (window_ext _ (straddle (to_come c rest))); [exact IH |].
      intros e ?%ends_hold_edge ?. unfold straddle. rewrite !Next.
      destruct (N.eqb_spec (tail_of S e) v), (N.eqb_spec (head_of S e) v); subst; easy || lia.
  Qed.

  (** No edge in a cell has its drawn tail in the slabs of that cell. *)
  Lemma no_corner_inside c e : In c cells -> In e (edge_list S) -> is_drawn S (tail_of S e) = true ->
    after L (left_side c) <= rank e < before L (right_side c) -> ~ low c <= slab L (tail_of S e) < high c.
  Proof.
    intros C ?%ends_hold_edge Drawn ? Within.
    pose proof (inside_or_beside c _ C (drawn_is_listed _ L _ Drawn) Within). destruct (between_sides _ _); lia.
  Qed.

  (** The arcs at the bottom of a cell are swept into those at its top. *)
  Theorem sweep_cell c : In c cells ->
    sweep (sites_in c) (crossing (low c) (after L (left_side c)) (before L (right_side c)))
                       (crossing (high c) (after L (left_side c)) (before L (right_side c))).
  Proof.
    intro C. destruct (cell_facts _ Tiled _ C) as [Rises _].
    eapply sweeps_trans; [apply sweep_stubs; now intros e ?%in_window |].
    assert (Ahead : forall v, In v (vertex_list S) -> to_come c (vertices_by_height c) v = (low c <=? slab L v)).
    { intros v V. apply eq_true_iff_eq. rewrite to_come_spec, in_vertices_by_height.
      destruct (Z_lt_le_dec (slab L v) (high c)); [split; [lia | left; split; easy || lia] | lia]. }
    unfold edges_entering, crossing.
    rewrite (map_ext_in (arc_on (high c)) (body S)), (window_ext (crosses (high c)) (straddle (to_come c []))),
            (window_ext (crosses (low c)) (straddle (to_come c (vertices_by_height c)))).
    - apply sweep_vertices; [easy | apply sort_by_sorts | apply vertices_by_height_distinct | apply incl_refl |].
      intros u v U Passed ?%in_vertices_by_height. rewrite Ahead in Passed by easy. apply lower_slab. lia.
    - intros e E _. unfold straddle, crosses.
      rewrite !Ahead by (apply (end_is_listed _ L _ e E); unfold is_end; auto). lia.
    - intros e _ _. unfold straddle, crosses, to_come. simpl. lia.
    - intros e (E%missing_is_listed & _ & Inside)%in_window. pose proof (no_corner_inside c e C E).
      unfold arc_on, leaves_corner. destruct (_ && _) eqn:?; [lia | easy].
  Qed.

  (** * Each site is in exactly one cell *)

  Lemma in_sites_in c s : In c cells -> In s (sites_in c) ->
    (exists e, s = edge_site e /\ holds L c (slab L (tail_of S e) + 1) (rank e)) \/
    (exists v, s = vertex_site v /\ holds L c (slab L v) (before L (Vertex v))).
  Proof.
    intro C. destruct (cell_facts _ Tiled _ C) as [Rises _]. unfold holds.
    intros [(e & <- & [(_ & _ & ?)%in_window Stub]%filter_In)%in_map_iff |
            (v & <- & [[_ ?]%in_vertices_by_height Between]%filter_In)%in_map_iff]%in_app_iff;
      [left; exists e; unfold leaves_corner in Stub | right; exists v; unfold between_sides in Between]; lia.
  Qed.

  Lemma site_in_one_cell c d s : In c cells -> In d cells -> In s (sites_in c) -> In s (sites_in d) -> d = c.
  Proof.
    intros C D [(a & -> & InC) | (a & -> & InC)]%in_sites_in [(b & Same & InD) | (b & Same & InD)]%in_sites_in;
      try easy;
      unfold edge_site, vertex_site in Same; try lia; replace b with a in InD by lia; eapply one_cell_holds; eauto.
  Qed.

  Lemma sites_in_distinct c : NoDup (sites_in c).
  Proof.
    apply distinct_app_iff. repeat split.
    - apply distinct_map; [unfold edge_site; lia | apply NoDup_filter, window_distinct].
    - apply distinct_map; [unfold vertex_site; lia | apply NoDup_filter, vertices_by_height_distinct].
    - intros s (e & <- & _)%in_map_iff (v & Same & _)%in_map_iff. unfold edge_site, vertex_site in Same. lia.
  Qed.

  Theorem sites_distinct : NoDup (flat_map sites_in cells).
  Proof.
    apply distinct_flat_map;
      [exact (cells_distinct _ Tiled) | intros; apply sites_in_distinct | apply site_in_one_cell].
  Qed.

  (** Every missing edge starts in some cell. *)
  Theorem first_site_in_some_cell e : In e (missing_edges S) -> In (first_site S e) (flat_map sites_in cells).
  Proof.
    intro Missing. pose proof (missing_is_listed _ Missing) as E. rewrite in_flat_map. unfold first_site.
    pose proof (slab_range _ L (tail_of S e)). destruct (is_drawn S (tail_of S e)) eqn:Drawn.
    - pose proof (edge_slabs L e E). pose proof (slab_range _ L (head_of S e)).
      destruct (some_cell_holds L _ Tiled (Edge e) (slab L (tail_of S e) + 1)) as (c & C & ? & Inside);
        try (easy || lia).
      + intros o Occupies. apply occupant_misses_edge; try easy. intros ->.
        apply (occupies_edge L) in Occupies as (_ & Wall & _). apply filter_In in Missing as [_ ?]. lia.
      + pose proof (no_corner_inside c e C E Drawn Inside). exists c. split; [easy |].
        apply in_or_app, or_introl, in_map, filter_In.
        unfold edges_entering, leaves_corner. rewrite in_window. unfold crosses.
        repeat split; easy || lia.
    - assert (V : In (tail_of S e) (vertex_list S)) by (apply (end_is_listed _ L _ e E); now left).
      destruct (some_cell_holds L _ Tiled (Vertex (tail_of S e)) (slab L (tail_of S e))) as (c & C & ? & ?); try easy.
      + intros o Occupies. apply occupant_misses_vertex; try easy.
        intros ->. apply (occupies_vertex L) in Occupies. lia.
      + exists c. split; [easy |]. apply in_or_app, or_intror, in_map, filter_In.
        rewrite in_vertices_by_height. unfold between_sides. split; [easy | lia].
  Qed.
End Lines.
