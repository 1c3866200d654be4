<?xml version="1.0" encoding="UTF-8"?>
<!-- Encodes the input, and hands over to the workflow of the algorithm that the driver chose. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-auto">
  <parameters>
    <property>
      <name>dowserHome</name>
    </property>
    <property>
      <name>dowser.command</name>
    </property>
    <property>
      <name>dowser.input</name>
    </property>
    <property>
      <name>dowser.output</name>
    </property>
    <property>
      <name>dowser.algorithm</name>
      <value>auto</value>
    </property>
  </parameters>
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="begin"/>
  <action name="begin">
    <java>
      <main-class>io.dowser.oozie.Begin</main-class>
      <arg>auto</arg>
      <arg>${empty wf:conf('dowserRun') ? wf:id() : wf:conf('dowserRun')}</arg>
      <arg>${empty wf:conf('dowserRun') ? wf:run() : -1}</arg>
    </java>
    <ok to="encode"/>
    <error to="fail"/>
  </action>
  <action name="encode">
    <sub-workflow>
      <app-path>${dowserHome}/shared/encode.xml</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="needs-sample"/>
    <error to="explain"/>
  </action>

  <!-- The planner may want a sample before it chooses. -->
  <decision name="needs-sample">
    <switch>
      <case to="sample">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/sample'))}</case>
      <default to="choose"/>
    </switch>
  </decision>
  <action name="sample">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="weigh"/>
    <error to="explain"/>
  </action>
  <action name="weigh">
    <java>
      <main-class>io.dowser.oozie.DriverStep</main-class>
    </java>
    <ok to="choose"/>
    <error to="explain"/>
  </action>
  <action name="choose">
    <java>
      <main-class>io.dowser.oozie.Choice</main-class>
      <capture-output/>
    </java>
    <ok to="has-algorithm"/>
    <error to="explain"/>
  </action>
  <decision name="has-algorithm">
    <switch>
      <case to="publish">${empty wf:actionData('choose')['algorithm']}</case>
      <default to="discover"/>
    </switch>
  </decision>
  <action name="discover">
    <sub-workflow>
      <app-path>${dowserHome}/${wf:actionData('choose')['algorithm']}</app-path>
      <propagate-configuration/>
      <configuration>
        <property>
          <name>dowserRun</name>
          <value>${wf:id()}</value>
        </property>
      </configuration>
    </sub-workflow>
    <ok to="end"/>
    <error to="explain"/>
  </action>

  <action name="publish">
    <sub-workflow>
      <app-path>${dowserHome}/shared/publish.xml</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="end"/>
    <error to="explain"/>
  </action>
  <action name="explain">
    <java>
      <main-class>io.dowser.oozie.Explain</main-class>
      <arg>${wf:lastErrorNode()}</arg>
    </java>
    <ok to="fail"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${empty wf:errorMessage(wf:lastErrorNode()) ? concat('The launcher died. Check dowser.cluster-java and dowser.driver-memory-mb, and see the log of ', wf:actionExternalId(wf:lastErrorNode())) : wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
