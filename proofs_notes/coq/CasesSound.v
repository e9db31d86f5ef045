(** If the tree of cases is accepted, no filling of the faces avoids all the failures.

    An arc that has one end in the region of a derivation either crosses the gate or has its other end there too.
    Nothing crosses the last gate of a face. So a component that has one site in a face has all its sites there,
    and a corner there for each drawn end. Following those faces down the tree leads to a failure. *)
From Coq Require Import NArith Lia List Bool Permutation.
From Upe Require Import Lookup Keys Survey TilingSound Derivations Sweeps MissingGraph Failures Cases.
Import ListNotations.
Local Open Scope N_scope.

Lemma find_store {A} (t : table A) i a j : Lookup.find (store t i a) j = if i =? j then Some a else Lookup.find t j.
Proof.
  unfold Lookup.find, store. rewrite get_put.
  destruct (N.eqb_spec i j) as [-> |]; [now rewrite Pos.eqb_refl |].
  now destruct (Pos.eqb_spec (N.succ_pos i) (N.succ_pos j)) as [?%succ_pos_inj |].
Qed.

Lemma find_nothing {A} i : Lookup.find (@Leaf A) i = None.
Proof. easy. Qed.

Lemma has_number l i : has_key (set_of_keys (map N.succ_pos l)) (N.succ_pos i) = true -> In i l.
Proof. now intros (j & ->%succ_pos_inj & ?)%has_set_of_keys%in_map_iff. Qed.

(** * Arcs do not end in mid-air *)

(** The schedule, facing [f], has a corner for the drawn end [x]. *)
Fixpoint has_corner (f : facing) (t : schedule) (x : N * facing) : Prop :=
  match t with
  | Start => False
  | Corner v => (v, f) = x
  | Join _ main more => has_corner f main x \/ has_corner f more x
  | Cut _ main more => has_corner f main x \/ has_corner (turn f) more x
  | Place _ main | Split main | Merge main => has_corner f main x
  end.

Lemma in_add_corners t x : forall f others, In x (add_corners f t others) <-> has_corner f t x \/ In x others.
Proof. induction t; intros f others; simpl; rewrite ?IHt, ?IHt1, ?IHt2; tauto. Qed.

Section Ends.
  Variables (g : graph) (k : arc).
  Hypothesis Listed : In k (graph_edges g).
  Hypothesis Proper : k <> Divider.

  (** The end that [k] leaves in the direction [d] is one of the sites [P]. *)
  Definition site_among (P : list N) (d : facing) : Prop := match origin d k with Some s => In s P | None => False end.

  (** That end is drawn, and [t] has a corner for it. *)
  Definition corner_in (f : facing) (t : schedule) (d : facing) : Prop :=
    match source d k with Drawn v => has_corner f t (v, d) | _ => False end.

  Lemma site_among_app P Q R d : Permutation R (P ++ Q) -> site_among R d <-> site_among P d \/ site_among Q d.
  Proof. intro Same. unfold site_among. destruct (origin d k); [now rewrite Same, in_app_iff | tauto]. Qed.

  Lemma site_among_none d : ~ site_among [] d.
  Proof. unfold site_among. now destruct (origin d k). Qed.

  (** A sweep takes an arc off the gate only at its end, and puts it on only at its start. *)
  Lemma sweep_ends f P before after : sweeps (star g) f P before after ->
    (In k after \/ site_among P (turn f) <-> In k before \/ site_among P f).
  Proof.
    induction 1 as [| P earlier v before a arriving leaving b _ IH [_ Arrive] [_ Leave] Same].
    - pose proof site_among_none. firstorder.
    - assert (One : forall d, site_among [v] d <-> origin d k = Some v)
        by (intro d; unfold site_among; destruct (origin d k); simpl; intuition congruence).
      rewrite !(site_among_app [v] earlier P), !One, !in_app_iff, ?Arrive, ?Leave in * by easy. tauto.
  Qed.

  (** If [k] crosses the gate or ends at a site of the region, it starts in the region. If it starts at a site of
      the region, it crosses the gate or ends in the region. *)
  Lemma derivation_ends f t P gate : derives g f t P gate ->
    (In k gate \/ site_among P (turn f) -> site_among P f \/ corner_in f t f) /\
    (site_among P f -> In k gate \/ site_among P (turn f) \/ corner_in f t (turn f)).
  Proof.
    assert (Glue : forall e (a b : list arc), In k (glue e a b) <-> In k a \/ In k b)
      by (intros [] a b; simpl; rewrite in_app_iff; tauto).
    assert (Join : forall f e m s d, corner_in f (Join e m s) d <-> corner_in f m d \/ corner_in f s d)
      by (intros; unfold corner_in; destruct (source d k); simpl; tauto).
    assert (Cut : forall f e m s d, corner_in f (Cut e m s) d <-> corner_in f m d \/ corner_in (turn f) s d)
      by (intros; unfold corner_in; destruct (source d k); simpl; tauto).
    pose proof site_among_none as None.
    induction 1 as [f | f u legs _ Usable | f e m s P Q gate more _ IH _ IH' | f e m s P Q gate more _ IH _ IH' | |
                    f m P l r _ IH | f m P l r _ IH | f t P Q R before after _ IH Sweep%sweep_ends Same].
    - firstorder.
    - split; [| firstorder]. intros [(l & Is & (_ & <- & <-)%Usable)%in_map_iff | []%None]. right.
      unfold corner_in. rewrite <- Is. now destruct l as [? ? ? []].
    - rewrite Glue, !Join, !(site_among_app P Q (P ++ Q)) by easy. tauto.
    - rewrite Glue, <- in_rev in IH. rewrite turn_turn in IH'.
      rewrite !Cut, !(site_among_app P Q (P ++ Q)) by easy. tauto.
    - easy.
    - change (corner_in f (Split m)) with (corner_in f m). rewrite in_app_iff in *. simpl. intuition congruence.
    - change (corner_in f (Merge m)) with (corner_in f m). rewrite in_app_iff in *. simpl in IH. intuition congruence.
    - rewrite !(site_among_app P Q R) by easy. tauto.
  Qed.
End Ends.

Section Face.
  Variables (S : survey) (t : schedule) (P : list N) (e : N).
  Hypotheses (Derives : derives (missing_graph S) Up t P []) (Missing : In e (missing_edges S)).

  (** The two ends of the body of an edge are in the same face. *)
  Lemma body_ends :
    (In (first_site S e) P ->
     if is_drawn S (head_of S e) then has_corner Up t (head_of S e, Down) else In (vertex_site (head_of S e)) P) /\
    (is_drawn S (head_of S e) = false -> In (vertex_site (head_of S e)) P -> In (first_site S e) P).
  Proof.
    assert (Listed : In (body S e) (graph_edges (missing_graph S))).
    { apply in_flat_map. exists e. unfold arcs_of. destruct (is_drawn S (tail_of S e)); simpl; auto. }
    pose proof (fun Proper => derivation_ends _ _ Listed Proper _ _ _ _ Derives) as Ends. revert Ends.
    unfold site_among, corner_in, body. destruct (is_drawn S (head_of S e)); simpl; intuition easy.
  Qed.

  Lemma edge_in_one_face s : In s (sites_on S e) -> In s P <-> In (first_site S e) P.
  Proof.
    pose proof body_ends. unfold sites_on. destruct (is_drawn S (head_of S e)); simpl; intuition (subst; auto).
  Qed.

  Lemma arcs_in_one_face k f s : In (first_site S e) P -> In k (arcs_of S e) -> origin f k = Some s -> In s P.
  Proof.
    intros Placed Arc Origin. apply edge_in_one_face; [| easy].
    revert Arc Origin. unfold arcs_of, sites_on, body, first_site.
    destruct (is_drawn S (tail_of S e)), (is_drawn S (head_of S e)), f;
      simpl; intuition (subst k; simpl in *; intuition congruence).
  Qed.

  Lemma drawn_end_has_corner x : In (first_site S e) P -> In x (drawn_ends S e) -> has_corner Up t x.
  Proof.
    intros Placed [[<- | [<- | []]] Drawn]%filter_In; simpl in Drawn;
      [| apply body_ends in Placed; now rewrite Drawn in Placed].
    assert (Listed : In (stub S e) (graph_edges (missing_graph S))).
    { apply in_flat_map. exists e. unfold arcs_of. rewrite Drawn. simpl. auto. }
    destruct (derivation_ends _ _ Listed ltac:(easy) _ _ _ _ Derives) as [Ends _].
    unfold first_site in Placed. rewrite Drawn in Placed. now destruct (Ends (or_intror Placed)).
  Qed.
End Face.

(** * Corners *)

Lemma end_key_injective x y : end_key x = end_key y -> x = y.
Proof. destruct x as [u []], y as [v []]; try easy; now intros [= ->%succ_pos_inj]. Qed.

Lemma in_all_corners x t faces : has_corner Up t x ->
  forall first i, nth_error faces i = Some t -> In (x, first + N.of_nat i) (all_corners first faces).
Proof.
  intro Corner. induction faces as [| u faces IH]; intros first [| i] At; try easy; apply in_or_app.
  - injection At as ->. left. rewrite N.add_0_r. apply (in_map (fun x => (x, first))), in_add_corners. now left.
  - right. replace (first + _) with (N.succ first + N.of_nat i) by lia. now apply IH.
Qed.

Lemma corner_is_noted x face corners :
  In (x, face) corners -> In face (faces_at (fold_right note_corner Leaf corners) x).
Proof.
  induction corners as [| [y other] corners IH]; [easy |]. cbn [fold_right]. set (t := fold_right _ _ _) in *.
  unfold note_corner. cbn [fst snd]. destruct (existsb _ _) eqn:Noted.
  - intros [[= -> ->] |]; [| auto]. apply existsb_exists in Noted as (? & First & <-%N.eqb_eq).
    rewrite <- (firstn_skipn 1). auto using in_or_app.
  - unfold faces_at at 1. rewrite get_put. destruct (Pos.eqb_spec (end_key y) (end_key x)) as [->%end_key_injective |].
    + intros [[= ->] |]; simpl; auto.
    + intros [|]; [congruence | now apply IH].
Qed.

Section Cases.
  Variables (S : survey) (faces : list schedule) (share : N -> list N).
  Hypothesis Filling : filling S faces share.

  (** The face exists, and the missing edge [e] lies in it. *)
  Definition is_a_face (face : N) : Prop := nth_error faces (N.to_nat face) <> None.
  Definition lies_in (e face : N) : Prop := is_a_face face /\ In (first_site S e) (share face).

  (** * Components *)

  (** Each site that has a name lies in the same face as the edge of that name. *)
  Definition names_hold (names : table N) : Prop :=
    forall s name, Lookup.find names s = Some name ->
      In name (missing_edges S) /\ forall face, is_a_face face ->
        In s (share face) <-> In (first_site S name) (share face).

  Lemma name_sites_hold names e : In e (missing_edges S) -> names_hold names -> names_hold (name_sites S names e).
  Proof.
    intros Missing Hold. unfold name_sites. set (name := fold_right _ e _).
    assert (Together : forall s face, In s (sites_on S e) -> is_a_face face ->
      In s (share face) <-> In (first_site S e) (share face)).
    { unfold is_a_face. intros s face On. destruct (nth_error faces _) as [t |] eqn:At; [intros _ | easy].
      apply (edge_in_one_face S t); try easy. now apply Filling. }
    assert (Name : In name (missing_edges S) /\
                   forall face, is_a_face face ->
                     In (first_site S e) (share face) <-> In (first_site S name) (share face)).
    { subst name. induction (sites_on S e) as [| s rest IH]; [easy |]. cbn [fold_right].
      destruct (Lookup.find names s) as [known |] eqn:Known; [| apply IH; auto using in_cons].
      apply Hold in Known as [? Same]. split; [easy |]. intros face Face.
      rewrite <- Same, (Together s); simpl; auto. easy. }
    clearbody name. induction (sites_on S e) as [| s rest IH]; [easy |].
    intros s' name'. cbn [fold_right]. rewrite find_store.
    destruct (N.eqb_spec s s') as [<- |]; [intros [= <-] | apply IH; auto using in_cons].
    split; [easy |]. intros face Face. rewrite Together; simpl; auto. now apply Name.
  Qed.

  Lemma components_hold order : incl order (missing_edges S) -> names_hold (name_components S order).
  Proof.
    unfold name_components. assert (Hold : names_hold Leaf) by easy. revert Hold. generalize (@Leaf N).
    induction order as [| e order IH]; [easy |]. intros names Hold [? ?]%incl_cons_inv.
    now apply IH; [apply name_sites_hold |].
  Qed.

  Variable names : table N.
  Hypothesis Names : names_hold names.

  Lemma with_its_component e name face : component_of S names e = Some name -> lies_in name face -> lies_in e face.
  Proof. intros [_ Same]%Names [Face ?]. split; [| apply Same]; easy. Qed.

  (** Each component that has a list lies in a face on that list. *)
  Definition candidates_hold (found : table (list N)) : Prop :=
    forall name listed, Lookup.find found name = Some listed ->
      In name (missing_edges S) /\ forall face, lies_in name face -> In face listed.

  Lemma candidates_sound : candidates_hold (candidates S faces names).
  Proof.
    unfold candidates. pose proof (incl_refl (missing_edges S)) as Missing.
    revert Missing. generalize (missing_edges S) at 1 3.
    intro edges. induction edges as [| e edges IH]; [easy |].
    intros [Missing Earlier%IH]%incl_cons_inv. cbn [fold_right].
    destruct (component_of S names e) as [name |] eqn:Component; [| easy].
    assert (Corners : forall x face, In x (drawn_ends S e) -> lies_in name face -> In (x, face) (all_corners 0 faces)).
    { intros x face End [Face Placed]%(with_its_component _ _ _ Component). unfold is_a_face in Face.
      destruct (nth_error faces _) as [t |] eqn:At; [| easy]. rewrite <- (N2Nat.id face).
      apply (in_all_corners x t faces) with (first := 0); [| easy].
      apply (drawn_end_has_corner S t (share face) e); try easy. now apply Filling. }
    clear IH. induction (drawn_ends S e) as [| x ends IH]; [easy |]. specialize (IH ltac:(auto using in_cons)).
    intros name' listed. cbn [fold_right]. rewrite find_store. destruct (N.eqb_spec name name') as [<- |]; [| apply IH].
    intros [= <-]. split; [now apply Names in Component |]. intros face Lies.
    specialize (Corners x face (or_introl eq_refl) Lies).
    destruct (Lookup.find _ name) as [earlier |] eqn:Found; [| now apply corner_is_noted].
    apply filter_In. split; [now apply (IH _ _ Found) | now apply has_set_of_keys, in_map].
  Qed.

  (** * The tree *)

  (** The filling is none of those that the exclusion rules out. *)
  Definition excludes (x : exclusion) : Prop :=
    match x with Some (face, components) => ~ forall name, In name components -> lies_in name face | None => False end.

  (** From a case whose assignment the filling meets, one can always go on to a child that it meets too. *)
  Theorem tree_sound cases exclusions : (forall x, In x exclusions -> excludes x) ->
    forall depth assigned i, (forall name face, Lookup.find assigned name = Some face -> lies_in name face) ->
    rules_out cases (table_of exclusions) (candidates S faces names) depth assigned i <> true.
  Proof.
    intro Excluded. induction depth as [| depth IH]; [easy |]. intros assigned i Assigned. cbn [rules_out].
    destruct (Lookup.find cases i) as [[name children | failure] |]; [| | easy].
    - destruct (Lookup.find (candidates _ _ _) name) as [listed |] eqn:Listed, (Lookup.find assigned name); try easy.
      apply candidates_sound in Listed as [(face & t & At & Placed)%(edge_has_face _ _ _ Filling) Listed].
      assert (Lies : lies_in name face) by (split; [unfold is_a_face; congruence | easy]).
      intros [[_ Covered]%andb_prop Children]%andb_prop. rewrite forallb_forall in Covered, Children.
      pose proof (Covered _ (Listed _ Lies)) as (child & <- & Child%Children)%has_number%in_map_iff.
      revert Child. apply IH. intros name' face. rewrite find_store.
      destruct (N.eqb_spec name name') as [<- |]; [now intros [= <-] | auto].
    - destruct (Lookup.find (table_of exclusions) failure) as [x |] eqn:Failure; [| easy].
      apply get_table_of_in, Excluded in Failure. destruct x as [[face components] |]; [| easy].
      rewrite forallb_forall. intro All. apply Failure. intros name Chosen%All. unfold is_assigned in Chosen.
      destruct (Lookup.find assigned name) eqn:Found; [| easy]. apply N.eqb_eq in Chosen as ->. auto.
  Qed.
End Cases.
