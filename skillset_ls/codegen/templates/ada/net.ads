--  The net, as data.

package Net is

   type Place is
$places;

   type Transition is
$transitions;

   type Count is range 0 .. 2 ** 63 - 1;
   type Marking is array (Place) of Count;
   type Place_Set is array (Place) of Boolean;
   type Transition_Set is array (Transition) of Boolean;
   type Transition_List is array (Positive range <>) of Transition;

   type Arc_Kind is (Takes, Gives, Tests, Inhibits, Runs_Clock, Stops_Clock);

   type Arc is record
      Kind   : Arc_Kind;
      Where  : Place;
      Weight : Count;
   end record;

   type Arc_List is array (Positive range <>) of Arc;
   type Arc_List_Access is access constant Arc_List;
   type Name_Access is access constant String;

   Unbounded : constant Duration := 100 * 365 * 86_400.0;
   Not_Code  : constant := 0;

   --  The Level of a CODE transition is the rank of its priority: 1 is the
   --  least urgent. Whatever fires transitions runs above all of them.
   Control_Level : constant := $control_level;

   type Rule is record
      Name        : Name_Access;
      Least, Most : Duration;
      Level       : Natural;
      Arcs        : Arc_List_Access;
   end record;

   type Priority is record
      Higher, Lower : Transition;
   end record;

   type Deadline is record
      From, To : Transition;
      Within   : Duration;
   end record;

   type Priority_List is array (Positive range <>) of Priority;
   type Deadline_List is array (Positive range <>) of Deadline;
   type Priority_List_Access is access constant Priority_List;
   type Deadline_List_Access is access constant Deadline_List;

   Initial_Marking : constant Marking :=
$marking;

   Rules : constant array (Transition) of Rule :=
$rules;

   Priorities : constant Priority_List_Access := new Priority_List'
$priorities;

   Deadlines : constant Deadline_List_Access := new Deadline_List'
$deadlines;

end Net;
